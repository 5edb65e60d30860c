/* The parts of Ant Colony System that entropy ACS keeps. */
#ifndef ACO_COLONY_SYSTEM_H
#define ACO_COLONY_SYSTEM_H

#include "rule.h"

/* tau0 = 1 / (n L), with L from the nearest-neighbour heuristic. */
double aco_tau0(const aco_lesson *lesson, double weight);
/* Moves each arc of the walk towards tau0, but not below `least`. */
void aco_local_update(aco_lesson *lesson, const aco_solution *walk, double least);

#endif
