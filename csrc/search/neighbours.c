/* Local searches for any problem of choices. A move alters the columns of a solution. The neighbour
 * counts only if an ant could have walked it, and costing it counts as an evaluation. */
#include "base/variates.h"
#include "steps.h"

/* Makes move (i, j), and returns false if it changes nothing or another move does the same. */
static bool make_move(aco_local_search kind, int *columns, int i, int j) {
    const int moved = columns[i];
    if (kind == ACO_CHANGES) return (columns[i] = j) != moved;
    if (kind == ACO_SWAPS) {
        columns[i] = columns[j];
        columns[j] = moved;
        return i < j && columns[i] != moved;
    }
    if (i < j) memmove(columns + i, columns + i + 1, (size_t)(j - i) * sizeof *columns);
    else memmove(columns + j + 1, columns + j, (size_t)(i - j) * sizeof *columns);
    columns[j] = moved;
    return j != i && j != i - 1;
}

/* The ants of an iteration share what is left of the run's evaluations in equal parts. */
static int64_t allowance(const aco_search *search) {
    const aco_world *world = search->colony.world;
    const aco_plan *plan = world->pool.watch.plan;
    int64_t last = plan->last_evaluation;
    for (int i = 0; i < plan->stop_count; i++)
        if (plan->stops[i].kind == ACO_STOP_EVALUATIONS && plan->stops[i].count < last)
            last = plan->stops[i].count;
    return (last - world->counters.evaluations) / search->colony.settings.ants - 1;
}

/* It goes round the moves from a random one on, and makes each that gains. */
void aco_search_neighbours(const aco_search *search, aco_workspace *space, aco_stream *stream,
                           aco_solution *ant, int worker) {
    const aco_local_search kind = search->colony.settings.local_search;
    aco_world *world = search->colony.world;
    aco_stepping *own = space->own;
    const int width = kind == ACO_CHANGES ? search->trails.choices : ant->length;
    const int between_looks = world->costing.special ? 1 : 1 + ACO_WATCH_STEPS / (1 + ant->length);
    int64_t left = allowance(search),
            move = (int64_t)aco_below(stream, ant->length) * width + aco_below(stream, width);
    for (int64_t in_vain = 0; left > 0 && in_vain < (int64_t)ant->length * width; in_vain++) {
        move++;
        if (move % between_looks == 0 && aco_watch_check(&world->pool.watch, worker)) return;
        aco_steps_load(search, space, ant);
        if (!make_move(kind, own->columns, (int)(move / width % ant->length), (int)(move % width)))
            continue;
        if (!aco_steps_try(search, space, ant->length)) continue;
        aco_search_cost(search, &own->trial, NAN);
        left--;
        space->neighbours++;
        space->steps += own->trial.length;
        if (aco_keep_if_shorter(ant, &own->trial)) in_vain = -1;
    }
}
