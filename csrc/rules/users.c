/* A user's rule, which the caller applies after each iteration: see search/outside.c. */
#include "rule.h"

const aco_rule aco_users = {.traits = {.name = "user's"}, .initial = aco_settled_by_all_ants};
