/* What lasts of a search from one iteration to the next. */
#include "flights.h"

static void transfer_solution(aco_search *search, aco_solution *solution, aco_archive *archive) {
    const aco_problem *problem = search->trails.problem;
    const int last = problem->vertices - 1;
    aco_archive_cost(archive, &solution->cost);
    aco_archive_int(archive, &solution->length, 0,
                    problem->steps ? search->most_arcs : aco_longest_walk(problem));
    if (!solution->length && !aco_is_feasible(solution)) return;
    if (problem->steps) {
        aco_archive_real(archive, &solution->given, -DBL_MAX, INFINITY);
        for (int i = 0; i < solution->length; i++)
            aco_archive_int(archive, &solution->arc[i], 0, search->trails.arcs - 1);
    } else {
        for (int i = 0; i <= solution->length; i++)
            aco_archive_int(archive, &solution->answer[i], 0, last);
    }
    if (archive->loading && aco_archive_ok(archive))
        aco_archive_require(archive,
                            search->construction->look_up(search, search->workspaces, solution));
}

/* Ants that were once in use keep their streams, in case they return. */
static void transfer_streams(aco_search *search, aco_archive *archive) {
    int count = search->ant_count;
    aco_archive_count(archive, &count, ACO_STREAM_BYTES);
    if (!(aco_archive_require(archive, count >= search->ant_count) &&
          aco_archive_allocated(archive, aco_search_ensure_ants(search, count))))
        return;
    for (int i = 0; i < count; i++) aco_stream_transfer(&search->streams[i], archive);
}

void aco_search_transfer(aco_colony *colony, aco_archive *archive) {
    aco_search *search = (aco_search *)colony;
    if (archive->loading) aco_archive_allocated(archive, aco_search_ensure_workspaces(search, 1));
    if (!aco_archive_ok(archive)) return;
    if (search->construction->state.transfer) search->construction->state.transfer(search, archive);
    aco_trails_transfer(&search->trails, archive);
    aco_archive_flag(archive, &search->overwritten);
    for (int i = 0; i < search->stored_count; i++)
        transfer_solution(search, &search->stored[i], archive);
    transfer_streams(search, archive);
    if (search->rule->transfer) search->rule->transfer(&search->context, archive);
    if (search->flights) aco_flights_transfer(search, archive);
}
