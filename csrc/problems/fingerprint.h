/* A fingerprint of the changes to a problem, which tells whether two runs met the same one.
 *
 * It is a sum with one term for each weight, place, demand and noise. A change takes its old term
 * out and puts the new one in. So the sum is 0 for the problem as given, whatever the order of
 * changes. */
#ifndef ACO_FINGERPRINT_H
#define ACO_FINGERPRINT_H

#include <string.h>

#include "aco.h"

/* One round of mixing a number into a hash. */
static inline uint64_t aco_hash_in(uint64_t hash, double value) {
    uint64_t bits;
    value += 0.0; /* which makes -0 into 0 */
    memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 32;
}

typedef struct {
    bool kept;                    /* for weights, whose changes must otherwise be quick */
    uint64_t of_costs, of_others; /* the second is for changes that leave the optimum as it was */
} aco_fingerprint;

/* Each puts in the term for what the problem has now, or with a `sign` of -1 takes it out. */
void aco_fingerprint_weight(aco_problem *problem, int sign, int tail, int head);
void aco_fingerprint_noise(aco_problem *problem, int sign, int tail, int head);
void aco_fingerprint_places(aco_problem *problem, int sign, const int *vertices, int count);
void aco_fingerprint_demand(aco_problem *problem, int sign, int customer, double demand);

#endif
