#include "problem.h"

#include "base/memory.h"

void aco_problem_free(aco_problem *problem) {
    aco_noises_clear(&problem->noises);
    free(problem->heuristic);
    problem->type->free(problem);
}

static void transfer_heuristic(aco_problem *problem, aco_archive *archive) {
    bool has_one = problem->heuristic;
    aco_archive_flag(archive, &has_one);
    if (!has_one || !aco_archive_allocated(archive, problem->heuristic ||
                                                        ACO_NEW(problem->heuristic, problem->arcs)))
        return;
    for (int64_t a = 0; a < problem->arcs; a++) {
        aco_archive_any_real(archive, &problem->heuristic[a]);
        aco_archive_require(archive, !(problem->heuristic[a] < 0));
    }
}

void aco_problem_transfer(aco_problem *problem, aco_archive *archive) {
    aco_noises_transfer(&problem->noises, problem->vertices, archive);
    transfer_heuristic(problem, archive);
    if (problem->type->transfer) problem->type->transfer(problem, archive);
}
