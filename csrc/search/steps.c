/* The construction for any problem of choices: see steps.h. */
#include "steps.h"

#include "base/memory.h"
#include "base/variates.h"

/* ---- Steps ---- */

void aco_steps_begin(const aco_search *search, aco_workspace *space, aco_solution *solution) {
    const aco_choices *choices = aco_choices_of(search);
    const aco_steps *steps = choices->problem.steps;
    solution->length = 0;
    if (steps->begin) steps->begin(choices, ((aco_stepping *)space->own)->state, space->open);
}

void aco_steps_end(const aco_search *search, aco_workspace *space, aco_solution *solution) {
    const int columns = search->trails.choices;
    double *open = space->open;
    for (int column = 0; column < columns; column++) open[column] = 1;
    if (!search->trails.problem->steps->is_set) return;
    for (int i = 0; i < solution->length; i++) open[solution->answer[i]] = 0;
    for (int column = 0, i = 0; column < columns; column++) {
        solution->answer[i] = column;
        i += open[column] == 0;
        open[column] = 1;
    }
}

/* Shuffled rows are in the solution before its first step. */
static int next_row(const aco_search *search, const aco_solution *solution) {
    const aco_steps *steps = search->trails.problem->steps;
    const int i = solution->length;
    if (steps->row_of) return steps->row_of(aco_choices_of(search), solution->answer, i);
    return steps->shuffled ? solution->row[i] : i;
}

static bool is_open(const aco_search *search, const aco_workspace *space, int column) {
    const aco_steps *steps = search->trails.problem->steps;
    const aco_stepping *own = space->own;
    return space->open[column] &&
           (!steps->fits || steps->fits(aco_choices_of(search), own->state, column));
}

/* By column, 1 if it can be the next choice. `asks` says whether the user has a say. */
static const double *on_offer(const aco_search *search, aco_workspace *space,
                              const aco_solution *solution, bool asks) {
    const int columns = search->trails.choices;
    double *offered = ((aco_stepping *)space->own)->offered;
    for (int column = 0; search->trails.problem->steps->fits && column < columns; column++)
        space->open[column] = is_open(search, space, column);
    if (!asks) return space->open;
    ACO_COPY(offered, space->open, columns);
    if (!aco_world_ask_allowed(search->colony.world, solution->answer, solution->length, offered))
        memset(offered, 0, (size_t)columns * sizeof *offered);
    return offered;
}

static bool has_users_constraints(const aco_search *search) {
    return search->colony.world->costing.functions.allowed;
}

/* ---- Walking ---- */

static void put_in_order(int *order, int count) {
    for (int i = 0; i < count; i++) order[i] = i;
}

static void shuffle(int *order, int count, aco_stream *stream) {
    for (int i = 0; i < count; i++) {
        const int place = aco_below(stream, i + 1);
        order[i] = order[place];
        order[place] = i;
    }
}

/* A column, or -1. Without a stream it is the most attractive. */
static int choose(const aco_search *search, aco_stream *stream, const double *attraction,
                  const aco_solution *solution, int row, const double *open) {
    const int first = search->trails.first[row], columns = search->trails.choices;
    const double q0 = search->colony.settings.q0;
    if (stream && aco_search_asks_choices(search, attraction)) {
        const int arc = aco_search_ask_choice(search, solution, solution->length, row, open);
        return arc < 0 ? -1 : arc - first;
    }
    if (!stream || (q0 > 0 && aco_uniform(stream) < q0))
        return aco_row_best(
            (aco_row){attraction + first, search->trails.head, open, columns, NULL});
    return aco_draw_column(attraction + first, open, columns, stream);
}

/* Goes on until the solution is full or nothing is on offer. */
static void go_on(const aco_search *search, aco_workspace *space, aco_stream *stream,
                  const double *attraction, aco_solution *solution, bool asks) {
    while (solution->length < search->most_arcs) {
        const int row = next_row(search, solution);
        const double *open = on_offer(search, space, solution, asks);
        const int column = choose(search, stream, attraction, solution, row, open);
        if (column < 0) return;
        aco_steps_take(search, space, solution, row, column);
    }
}

static bool is_complete(const aco_search *search, const aco_solution *solution) {
    return !search->colony.world->costing.failed &&
           (solution->length == search->most_arcs || search->trails.problem->steps->is_set);
}

static double walk_asking(const aco_search *search, aco_workspace *space, aco_stream *stream,
                          const double *attraction, aco_solution *solution, bool asks) {
    const aco_steps *steps = search->trails.problem->steps;
    const bool user_chooses = aco_search_asks_choices(search, attraction),
               quick = !asks && !user_chooses;
    if (quick && !steps->take && search->trails.choices == 2 && !search->colony.settings.q0) {
        aco_draw_bits(search, stream, attraction, solution);
        return NAN;
    }
    /* A user's hook can tell the row only by how many choices have been made. */
    if (steps->shuffled && user_chooses) put_in_order(solution->row, search->trails.rows);
    else if (steps->shuffled) shuffle(solution->row, search->trails.rows, stream);
    aco_steps_begin(search, space, solution);
    if (steps->is_set && quick) aco_draw_set(search, space, stream, attraction, solution);
    else go_on(search, space, stream, attraction, solution, asks);
    aco_steps_end(search, space, solution);
    if (is_complete(search, solution)) return NAN;
    solution->length = 0;
    return INFINITY;
}

static double walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                   const double *attraction, aco_solution *solution) {
    return walk_asking(search, space, stream, attraction, solution, has_users_constraints(search));
}

/* ---- Following given columns ---- */

void aco_steps_load(const aco_search *search, aco_workspace *space, const aco_solution *solution) {
    aco_stepping *own = space->own;
    for (int i = 0; i < solution->length; i++) {
        own->columns[i] = search->trails.head[solution->arc[i]];
        own->trial.row[i] = solution->row[i];
    }
}

/* Begins the workspace's `trial`, and returns whether it could take all `count` columns. */
static bool follow(const aco_search *search, aco_workspace *space, int count, bool asks,
                   aco_visitor visit, double weight) {
    aco_stepping *own = space->own;
    aco_steps_begin(search, space, &own->trial);
    for (int i = 0; i < count; i++) {
        const int row = next_row(search, &own->trial), column = own->columns[i];
        const double *open = asks || visit ? on_offer(search, space, &own->trial, asks) : NULL;
        if (!(open ? open[column] != 0 : is_open(search, space, column))) return false;
        if (visit) visit(&search->trails, row, search->trails.first[row] + column, open, weight);
        aco_steps_take(search, space, &own->trial, row, column);
    }
    return true;
}

bool aco_steps_try(const aco_search *search, aco_workspace *space, int count) {
    aco_solution *trial = &((aco_stepping *)space->own)->trial;
    const bool asks = has_users_constraints(search),
               followed = follow(search, space, count, asks, NULL, 0);
    if (followed) go_on(search, space, NULL, search->trails.attraction, trial, asks);
    aco_steps_end(search, space, trial);
    return followed && is_complete(search, trial);
}

/* Goes through a solution's steps again, and returns whether the constraints allow them all. */
static bool replay(const aco_search *search, const aco_solution *solution, bool asks,
                   aco_visitor visit, double weight) {
    aco_workspace *space = search->workspaces;
    aco_steps_load(search, space, solution);
    const bool followed = follow(search, space, solution->length, asks, visit, weight);
    aco_steps_end(search, space, &((aco_stepping *)space->own)->trial);
    return followed;
}

bool aco_steps_adopt(const aco_search *search, aco_solution *solution, const int *answer,
                     int count) {
    aco_workspace *space = search->workspaces;
    aco_stepping *own = space->own;
    if (count > search->most_arcs) return false;
    for (int i = 0; i < count; i++)
        if ((own->columns[i] = answer[i]) >= search->trails.choices) return false;
    put_in_order(own->trial.row, count);
    const bool followed = follow(search, space, count, false, NULL, 0);
    aco_steps_end(search, space, &own->trial);
    aco_copy_solution(solution, &own->trial);
    return followed && is_complete(search, solution);
}

bool aco_steps_allow(const aco_search *search, const aco_solution *solution) {
    aco_workspace *space = search->workspaces;
    aco_steps_load(search, space, solution);
    return aco_steps_try(search, space, solution->length) &&
           ((aco_stepping *)space->own)->trial.length == solution->length;
}

static void retrace(const aco_search *search, const aco_solution *solution, aco_visitor visit,
                    double weight) {
    replay(search, solution, has_users_constraints(search), visit, weight);
}

/* A solution is saved as its arcs. */
static bool look_up(const aco_search *search, aco_workspace *space, aco_solution *solution) {
    const aco_solution *trial = &((aco_stepping *)space->own)->trial;
    for (int i = 0; i < solution->length; i++)
        solution->row[i] = solution->arc[i] / search->trails.choices;
    if (!(is_complete(search, solution) && replay(search, solution, false, NULL, 0))) return false;
    ACO_COPY(solution->answer, trial->answer, solution->length);
    return !memcmp(solution->arc, trial->arc, (size_t)solution->length * sizeof(int));
}

static int arc_of(const aco_trails *trails, const int *answer, int count, int i) {
    (void)count;
    const aco_steps *steps = trails->problem->steps;
    const int row =
        steps->row_of ? steps->row_of((const aco_choices *)trails->problem, answer, i) : i;
    return row < trails->rows && answer[i] < trails->choices ? trails->first[row] + answer[i] : -1;
}

static void improve(const aco_search *search, aco_workspace *space, aco_solution *solution,
                    int worker) {
    search->trails.problem->steps->improve(aco_choices_of(search),
                                           ((aco_stepping *)space->own)->state, solution->answer,
                                           &search->colony.world->pool.watch, worker);
    for (int i = 0; i < solution->length; i++)
        solution->arc[i] =
            arc_of(&search->trails, solution->answer, solution->length, solution->row[i]);
}

/* ---- Setting up ---- */

static bool lay_out(aco_search *search) {
    aco_trails *trails = &search->trails;
    const aco_choices *choices = aco_choices_of(search);
    const aco_steps *steps = choices->problem.steps;
    const int rows = choices->instance.rows, columns = choices->instance.columns;
    const bool improves = search->colony.settings.local_search && steps->improve;
    search->most_arcs = choices->most_steps;
    search->step_work = steps->is_set ? 4 : 1 + columns / 4 * (improves ? columns : 1);
    if (!aco_trails_allocate(trails, rows, rows * columns)) return false;
    trails->choices = columns;
    for (int row = 0; row <= rows; row++) trails->first[row] = row * columns;
    for (int a = 0; a < trails->arcs; a++) {
        trails->head[a] = a % columns;
        trails->weight[a] = 1;
    }
    return true;
}

/* No choice looks better than another, so one fixed random solution stands in for a greedy one. It
 * gives the typical number of steps, and the unit. A user's functions are not asked, since each
 * call may be dear or counted, and the cost is then taken to be 1. */
static bool find_greedy_cost(aco_search *search) {
    aco_trails *trails = &search->trails;
    const aco_problem *problem = trails->problem;
    aco_stream stream;
    if (!(aco_search_ensure_ants(search, 1) && aco_search_ensure_workspaces(search, 1)))
        return false;
    aco_stream_seed(&stream, 0, 0, 0);
    aco_solution *sample = search->ants;
    const double sum =
        walk_asking(search, search->workspaces, &stream, trails->weight, sample, false);
    const aco_walk made = {sample->answer, sample->arc, sample->length, sum};
    const double cost = problem->steps->cost ? problem->type->evaluate(problem, &made).value
                                             : aco_signed(problem, 1);
    trails->greedy_cost = cost;
    trails->steps = sample->length ? sample->length : 1;
    trails->unit = isnormal(cost) ? ldexp(1, ilogb(cost)) : 1;
    for (int a = 0; a < trails->arcs; a++) trails->weight[a] = trails->unit;
    return true;
}

static bool equip(const aco_search *search, aco_workspace *space) {
    const int columns = search->trails.choices;
    aco_stepping *own = space->own = aco_zeroed(1, sizeof *own);
    if (!own) return false;
    if (search->trails.problem->steps->is_set) own->urn.inner = 1 + columns / (ACO_BRANCHES - 1);
    const size_t nodes = ACO_BRANCHES * own->urn.inner + 1;
    return (own->state = aco_zeroed(aco_choices_of(search)->state_size, 1)) &&
           ACO_NEW(own->offered, columns) && ACO_NEW(own->urn.total, nodes) &&
           ACO_NEW(own->urn.most, nodes) && ACO_NEW(own->columns, search->most_arcs) &&
           aco_solution_init(search, &own->trial);
}

static void unequip(aco_workspace *space) {
    aco_stepping *own = space->own;
    aco_solution_clear(&own->trial);
    free(own->state);
    free(own->offered);
    free(own->urn.total);
    free(own->urn.most);
    free(own->columns);
    free(own);
}

const aco_construction aco_step_construction = {
    .lay_out = lay_out,
    .find_greedy_cost = find_greedy_cost,
    .walk = walk,
    .retrace = retrace,
    .list = aco_list_answer,
    .look_up = look_up,
    .arc_of = arc_of,
    .state = {.equip = equip, .unequip = unequip},
    .ants = {.improve = improve},
};
