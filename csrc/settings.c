#include "settings.h"

#include <string.h>

#include "rules/rule.h"

#define ACO_RULE(name) extern const aco_rule name;
#include "rules/list.h"
#undef ACO_RULE

static const aco_rule *const RULES[] = {
#define ACO_RULE(name) &name,
#include "rules/list.h"
    NULL};

static const aco_rule *find_rule(const char *name) {
    const aco_rule *const *rule = RULES;
    while (*rule && strcmp((*rule)->traits.name, name)) rule++;
    return *rule;
}

const aco_traits *aco_rule_traits(int index) { return RULES[index] ? &RULES[index]->traits : NULL; }

/* The value of that name, or NaN if there is none. It counts those that it finds. */
static double take(const aco_algorithm *algorithm, const char *name, int *taken) {
    for (int i = 0; i < algorithm->count; i++) {
        if (strcmp(algorithm->settings[i].name, name)) continue;
        ++*taken;
        return algorithm->settings[i].value;
    }
    return NAN;
}

/* Those up to SOURCE are for any colony, and the rest for a search alone. */
enum {
    ANTS,
    RHO,
    SOURCE,
    ALPHA,
    BETA,
    Q0,
    CANDIDATES,
    MOST_TRAILS,
    LOCAL_SEARCH,
    FOCUS,
    DEAD_ENDS,
    HEURISTIC,
    SHARED
};
static const char *const NAMES[SHARED] = {"ants",         "rho",   "source",     "alpha",
                                          "beta",         "q0",    "candidates", "most_trails",
                                          "local_search", "focus", "dead_ends",  "heuristic"};

aco_status aco_settings_read(aco_settings *settings, const aco_algorithm *algorithm) {
    const aco_rule *rule = find_rule(algorithm->rule);
    if (!rule) return ACO_UNKNOWN_RULE;
    double shared[SHARED];
    int taken = 0;
    for (int i = 0; i < SHARED; i++) {
        shared[i] = take(algorithm, NAMES[i], &taken);
        if (i > SOURCE && rule->new_colony) shared[i] = 0;
        if (isnan(shared[i])) return ACO_WRONG_PARAMETERS;
    }
    *settings = (aco_settings){.rule = rule,
                               .ants = (int)shared[ANTS],
                               .rho = shared[RHO],
                               .source = (int)shared[SOURCE],
                               .alpha = shared[ALPHA],
                               .beta = shared[BETA],
                               .q0 = shared[Q0],
                               .candidates = (int)shared[CANDIDATES],
                               .most_trails = (int)shared[MOST_TRAILS],
                               .local_search = (aco_local_search)shared[LOCAL_SEARCH],
                               .focus = (int)shared[FOCUS],
                               .retreats = shared[DEAD_ENDS] != 0,
                               .heuristic = (aco_heuristic)shared[HEURISTIC]};
    for (int i = 0; i < ACO_MOST_PARAMETERS && rule->traits.parameters[i]; i++) {
        settings->own[i] = take(algorithm, rule->traits.parameters[i], &taken);
        if (isnan(settings->own[i])) return ACO_WRONG_PARAMETERS;
    }
    return taken == algorithm->count ? ACO_OK : ACO_WRONG_PARAMETERS;
}
