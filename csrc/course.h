/* The course of a run, which a comparison judges it by.
 *
 * After each iteration, the loop in run.c notes the colony's cost, just as it does for the
 * measures. A milestone is kept for the first iteration, and for each one that found the problem
 * changed or ended with another cost. Recording only reads, so it never changes a run. */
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
} aco_course;

/* Gets all the memory that the next milestone needs, or returns false. */
bool aco_course_reserve(aco_sim *sim);
/* After an iteration that sent `ants` ants, and before the simulation's `changed` is cleared. */
void aco_course_note(aco_sim *sim, int64_t ants, bool updated);

#endif
