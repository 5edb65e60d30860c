#include "problem.h"

enum { WEIGHT = 1, NOISE, PLACE, DEMAND }; /* the kinds of term */

/* Terms are added up, so each needs a second round. */
static uint64_t mix(uint64_t hash, double value) {
    return aco_hash_in(aco_hash_in(hash, value), 0);
}

static uint64_t of_arc(const aco_problem *problem, int kind, int tail, int head) {
    const bool turned = problem->symmetric && tail > head;
    return mix(mix((uint64_t)kind, turned ? head : tail), turned ? tail : head);
}

void aco_fingerprint_weight(aco_problem *problem, int sign, int tail, int head) {
    const double weight = problem->type->weight(problem, tail, head);
    if (isnan(weight)) return;
    problem->fingerprint.of_costs +=
        (uint64_t)sign * mix(of_arc(problem, WEIGHT, tail, head), weight);
}

void aco_fingerprint_noise(aco_problem *problem, int sign, int tail, int head) {
    const aco_arc_noise *noise = aco_problem_noise(problem, tail, head);
    if (!noise || (noise->tail < 0) != (tail < 0)) return;
    uint64_t term = mix(mix(of_arc(problem, NOISE, tail, head), noise->kind), noise->correlated);
    for (int i = 0; i < noise->count; i++) term = mix(term, noise->values[i]);
    aco_fingerprint *sums = &problem->fingerprint;
    *(noise->mean ? &sums->of_costs : &sums->of_others) += (uint64_t)sign * term;
}

void aco_fingerprint_places(aco_problem *problem, int sign, const int *vertices, int count) {
    for (int i = 0; i < count; i++) {
        const double *point = problem->points + 3 * vertices[i];
        const uint64_t place = mix(mix(mix(PLACE, point[0]), point[1]), point[2]);
        const uint64_t taken = mix(place, vertices[i]);
        /* Cities that only swap places leave the optimum of a closed tour as it was. */
        problem->fingerprint.of_costs +=
            (uint64_t)sign * (problem->closed && !problem->returns ? place : taken);
        problem->fingerprint.of_others += (uint64_t)sign * taken;
    }
}

void aco_fingerprint_demand(aco_problem *problem, int sign, int customer, double demand) {
    problem->fingerprint.of_costs += (uint64_t)sign * mix(mix(DEMAND, customer), demand);
}
