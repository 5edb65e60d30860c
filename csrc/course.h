/* The course of a run, which a comparison judges it by.
 *
 * After each iteration, the loop in run.c notes the colony's cost, just as it does for the
 * measures. A milestone is kept for the first iteration, and for each one that found the problem
 * changed or ended with another cost. Recording only reads, so it never changes a run.
 *
 * A milestone also has a fingerprint of the problem, to tell whether two runs met the same one. It
 * is a sum with one term for each weight, place and noise. A change takes its old term out and puts
 * the new one in, so the sum is 0 for the problem as given, and does not depend on the order. */
#ifndef ACO_COURSE_H
#define ACO_COURSE_H

#include "problems/problem.h"

typedef struct {
    bool recording;
    aco_milestone *milestones;
    int64_t count, capacity;
    double began;      /* on aco_now's clock */
    int64_t last_ants; /* the evaluations of the latest iteration */
    bool new_measures; /* they have started afresh since then */
    /* The fingerprint has two parts. The second is for changes that leave the optimum as it was. */
    uint64_t of_costs, of_others;
} aco_course;

/* Gets all the memory that the next milestone needs, or returns false. */
bool aco_course_reserve(aco_sim *sim);
/* After an iteration that sent `ants` ants, and before the simulation's `changed` is cleared. */
void aco_course_note(aco_sim *sim, int64_t ants, bool updated);

/* Each of these puts a term into the fingerprint, or with a `sign` of -1 takes it out. */
void aco_course_weight(aco_sim *sim, int sign, int tail, int head, double weight);
void aco_course_noise(aco_sim *sim, int sign, int tail, int head);
void aco_course_places(aco_sim *sim, int sign, aco_moves moves);
void aco_course_vertex(aco_sim *sim);

#endif
