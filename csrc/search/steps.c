/* The construction for any problem of choices: see problems/steps.h. */
#include "problems/steps.h"

#include "base/memory.h"
#include "base/variates.h"
#include "search.h"

static const aco_choices *choices_of(const aco_trails *trails) {
    return (const aco_choices *)trails->problem;
}

/* ---- Walking ---- */

static void begin(const aco_choices *choices, aco_workspace *space) {
    if (choices->problem.steps->begin)
        choices->problem.steps->begin(choices, space->own, space->open);
}

static void reopen(const aco_choices *choices, aco_workspace *space) {
    for (int column = 0; column < choices->columns; column++) space->open[column] = 1;
}

/* For shuffled rows, `order` has the ant's own. */
static int next_row(const aco_choices *choices, aco_workspace *space, const int *order, int step) {
    const aco_steps *steps = choices->problem.steps;
    if (step == choices->most_steps) return ACO_DONE;
    const int due = steps->shuffled ? order[step] : step;
    return steps->next ? steps->next(choices, space->own, due, space->open) : due;
}

static void shuffle(int *order, int count, aco_stream *stream) {
    for (int i = 0; i < count; i++) {
        const int place = aco_below(stream, i + 1);
        order[i] = order[place];
        order[place] = i;
    }
}

static double walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                   const double *attraction, aco_solution *solution) {
    const aco_choices *choices = choices_of(&search->trails);
    const aco_steps *steps = choices->problem.steps;
    int length = 0, row;
    if (steps->shuffled) shuffle(solution->row, choices->rows, stream);
    for (begin(choices, space); (row = next_row(choices, space, solution->row, length)) >= 0;) {
        const int arc = aco_search_choose(search, space, stream, attraction, row);
        if (arc < 0) break;
        const int column = search->trails.head[arc];
        steps->take(choices, space->own, row, column, space->open);
        solution->row[length] = row;
        solution->answer[steps->row_of ? length : row] = column;
        solution->arc[length++] = arc;
    }
    reopen(choices, space);
    solution->length = row == ACO_DONE ? length : 0;
    return NAN;
}

/* Goes through a solution's steps again, and returns whether the problem allows them all. */
static bool replay(const aco_search *search, aco_workspace *space, const aco_solution *solution,
                   aco_visitor visit, double weight) {
    const aco_choices *choices = choices_of(&search->trails);
    const aco_steps *steps = choices->problem.steps;
    int i = 0, row;
    for (begin(choices, space); (row = next_row(choices, space, solution->row, i)) >= 0; i++) {
        if (i == solution->length || row != solution->row[i] || row >= choices->rows) break;
        const int column = solution->answer[steps->row_of ? i : row];
        if (column >= choices->columns || space->open[column] == 0) break;
        solution->arc[i] = search->trails.first[row] + column;
        if (visit) visit(&search->trails, row, solution->arc[i], space->open, weight);
        steps->take(choices, space->own, row, column, space->open);
    }
    reopen(choices, space);
    return row == ACO_DONE && i == solution->length;
}

static void retrace(const aco_search *search, const aco_solution *solution, aco_visitor visit,
                    double weight) {
    replay(search, search->workspaces, solution, visit, weight);
}

static bool look_up(const aco_search *search, aco_workspace *space, aco_solution *solution) {
    return replay(search, space, solution, NULL, 0);
}

static int arc_of(const aco_trails *trails, const int *answer, int count, int i) {
    (void)count;
    const aco_steps *steps = trails->problem->steps;
    const int row = steps->row_of ? steps->row_of(answer, i) : i;
    return row < trails->rows && answer[i] < trails->choices ? trails->first[row] + answer[i] : -1;
}

static void improve(const aco_search *search, aco_workspace *space, aco_solution *solution,
                    int worker) {
    const aco_steps *steps = search->trails.problem->steps;
    if (!solution->length) return;
    solution->length = steps->improve(choices_of(&search->trails), space->own, solution->answer,
                                      solution->length, &search->colony.world->pool.watch, worker);
    for (int i = 0; i < solution->length; i++) {
        if (steps->row_of) solution->row[i] = steps->row_of(solution->answer, i);
        const int position = steps->row_of ? i : solution->row[i];
        solution->arc[i] = arc_of(&search->trails, solution->answer, solution->length, position);
    }
}

/* ---- Setting up ---- */

static bool lay_out(aco_search *search) {
    aco_trails *trails = &search->trails;
    const aco_choices *choices = choices_of(trails);
    const int columns = choices->columns;
    search->most_arcs = choices->most_steps;
    search->step_work = 1 + columns / 4 * (search->colony.settings.local_search ? columns : 1);
    if (!aco_trails_allocate(trails, choices->rows, choices->rows * columns)) return false;
    trails->choices = columns;
    for (int row = 0; row <= trails->rows; row++) trails->first[row] = row * columns;
    for (int a = 0; a < trails->arcs; a++) {
        trails->head[a] = a % columns;
        trails->weight[a] = 1;
    }
    return true;
}

/* No choice looks better than another, so one fixed random solution stands in for a greedy one. It
 * gives the typical number of steps, and the unit. */
static bool find_greedy_cost(aco_search *search) {
    aco_trails *trails = &search->trails;
    aco_stream stream;
    if (!(aco_search_ensure_ants(search, 1) && aco_search_ensure_workspaces(search, 1)))
        return false;
    aco_stream_seed(&stream, 0, 0, 0);
    aco_solution *sample = search->ants;
    walk(search, search->workspaces, &stream, trails->weight, sample);
    const aco_walk made = {sample->answer, sample->arc, sample->length, NAN};
    const double cost = trails->problem->type->evaluate(trails->problem, &made).value;
    trails->greedy_cost = cost;
    trails->steps = sample->length ? sample->length : search->most_arcs;
    trails->unit = isnormal(cost) ? ldexp(1, ilogb(cost)) : 1;
    for (int a = 0; a < trails->arcs; a++) trails->weight[a] = trails->unit;
    return true;
}

static bool equip(const aco_search *search, aco_workspace *space) {
    return (space->own = aco_zeroed(choices_of(&search->trails)->state_size, 1));
}

static void unequip(aco_workspace *space) { free(space->own); }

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
