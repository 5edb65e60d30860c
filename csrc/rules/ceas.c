/* The Cross-Entropy Ant System (Paquereau and Helvik 2009). Each ant that arrives updates the
 * temperature, and then every arc out of each vertex that it passed (equation 10). */
#include "../memory.h"
#include "rule.h"
#include "temperature.h"

typedef struct {
    double a, b, c;
} sums;

typedef struct {
    aco_temperature temperature, of_all_ants; /* the second one selects the elite */
    sums *sums;                               /* by arc */
    aco_history *history;                     /* by vertex, for the exact scheme */
    int explorers_sent;
} state;

static double initial(const aco_lesson *lesson, double weight) {
    (void)lesson, (void)weight;
    return ACO_LEAST_TAU;
}

static bool start(aco_lesson *lesson) {
    state *s = lesson->state;
    return ACO_NEW(s->sums, lesson->trails->arcs) && ACO_NEW(s->history, lesson->trails->vertices);
}

static void clear(aco_lesson *lesson) {
    state *s = lesson->state;
    for (int v = 0; s->history && v < lesson->trails->vertices; v++) free(s->history[v].visits);
    free(s->history);
    free(s->sums);
    free(s->temperature.history.visits);
    free(s->of_all_ants.history.visits);
}

static bool explores(aco_lesson *lesson, aco_stream *stream) {
    state *s = lesson->state;
    if (s->explorers_sent >= lesson->settings->explorers)
        return aco_uniform(stream) < lesson->settings->explorer_share;
    s->explorers_sent++;
    return true;
}

/* Each scheme returns the pheromone from earlier ants, then takes in this ant's h: its Boltzmann
 * weight exp(-z) on the chosen arc, 0 on the others. */

static double linear(sums *s, double h, double z, double gamma, double memory, double most) {
    double earlier = aco_clamp(s->a + gamma * s->b, 0, most);
    s->a = memory * (s->a + h * (1 - z));
    s->b = memory * (s->b + h * z / gamma);
    return earlier;
}

/* Second order in x = 1 / gamma, held at the parabola's lowest point. */
static double hyperbolic(sums *s, double h, double z, double gamma, double memory) {
    double x = s->c > 0 ? aco_min(1 / gamma, s->b / (2 * s->c)) : 1 / gamma, cost = z * gamma;
    double earlier = s->a - s->b * x + s->c * x * x;
    s->a = memory * (s->a + h * (1 + z * (1 + z / 2)));
    s->b = memory * (s->b + h * cost * (1 + z));
    s->c = memory * (s->c + h * cost * cost / 2);
    return earlier;
}

static void update_row(aco_lesson *lesson, int v, int chosen, double cost) {
    state *s = lesson->state;
    aco_trails *trails = lesson->trails;
    const double gamma = s->temperature.gamma, memory = lesson->settings->memory;
    const double z = aco_min(cost / gamma, 1e3), boltzmann = exp(-z);
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++) {
        double h = a == chosen ? boltzmann : 0;
        sums *sum = &s->sums[a];
        double earlier = lesson->settings->approximation == ACO_LINEAR
                             ? linear(sum, h, z, gamma, memory, s->temperature.weight - 1)
                             : hyperbolic(sum, h, z, gamma, memory);
        /* Sums left to decay would become subnormal numbers, which are slow. */
        if (fabs(sum->a) < ACO_LEAST_TAU && sum->b * gamma < ACO_LEAST_TAU) *sum = (sums){0};
        aco_trails_set(trails, a, h + earlier);
    }
}

static bool recompute_row(aco_lesson *lesson, int v, int chosen, double cost) {
    state *s = lesson->state;
    aco_trails *trails = lesson->trails;
    aco_history *history = &s->history[v];
    if (!aco_history_add(history, cost, chosen, lesson->settings->memory)) return false;
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++) trails->tau[a] = 0;
    double decay = 1;
    for (int k = history->count - 1; k >= 0; k--, decay *= lesson->settings->memory) {
        struct aco_visit visit = history->visits[k];
        if (visit.arc >= 0)
            trails->tau[visit.arc] += decay * exp(-visit.cost / s->temperature.gamma);
    }
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
        aco_trails_set(trails, a, trails->tau[a]);
    return true;
}

static bool update(aco_lesson *lesson, const aco_solution *solution) {
    const aco_settings *settings = lesson->settings;
    state *s = lesson->state;
    double cost = 1 / aco_quality(lesson->trails, solution); /* never zero */
    if (settings->elite) {
        if (!aco_temperature_add(&s->of_all_ants, settings, cost)) return false;
        /* The first ant, and any in a converged colony, is on the threshold but for rounding. */
        if (cost > -s->of_all_ants.gamma * log(settings->rho) * (1 + 1e-9)) return true;
    }
    if (!aco_temperature_add(&s->temperature, settings, cost)) return false;
    lesson->statistics->temperature = s->temperature.gamma;
    for (int i = 0; i < solution->length; i++) {
        int v = solution->vertex[i], arc = solution->arc[i];
        if (settings->approximation != ACO_EXACT) update_row(lesson, v, arc, cost);
        else if (!recompute_row(lesson, v, arc, cost)) return false;
    }
    return true;
}

/* Only tours reuse an arc, for another edge, and all their rows have one length. */
static void forget(aco_lesson *lesson, int arc) {
    state *s = lesson->state;
    s->sums[arc] = (sums){0};
    aco_history *history = &s->history[arc / lesson->trails->first[1]];
    for (int k = 0; k < history->count; k++)
        if (history->visits[k].arc == arc) history->visits[k].arc = -1;
}

const aco_rule aco_ceas = {
    .state_size = sizeof(state),
    .directed = true,
    .initial = initial,
    .start = start,
    .clear = clear,
    .explores = explores,
    .after_arrival = update,
    .reassigned = forget,
};
