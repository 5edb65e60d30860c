/* An algorithm's settings, from their names to where the core reads them. */
#ifndef ACO_SETTINGS_H
#define ACO_SETTINGS_H

#include "aco.h"

typedef struct aco_rule aco_rule;

typedef struct {
    const aco_rule *rule;
    double own[ACO_MOST_PARAMETERS]; /* in the order of the rule's `parameters` */

    int ants;
    double rho;
    int source; /* or -1 */

    /* How the ants of a search choose */
    double alpha, beta, q0;
    int candidates;  /* 0 for all cities */
    int most_trails; /* that setting pheromones beyond the candidates may lead to */
    aco_local_search local_search;
    int focus; /* new edges that an ant makes in the colony's tour; 0 for no focus */
    aco_hooks hooks;
} aco_settings;

/* Nothing has a default. A search needs all of these, and a colony of another kind those up to
 * `source`. A setting that is missing, or that nothing reads, is ACO_WRONG_PARAMETERS. */
aco_status aco_settings_read(aco_settings *settings, const aco_algorithm *algorithm);

#endif
