/* The Cross-Entropy Ant System (Paquereau and Helvik 2009). Each ant that arrives updates the
 * temperature, and then every arc out of each vertex that it passed (equation 10). */
#include <limits.h>

#include "base/memory.h"
#include "rule.h"
#include "temperature.h"

enum { MEMORY, APPROXIMATION, EXPLORERS, EXPLORER_SHARE, ELITE };
enum { TEMPERATURE };

typedef struct {
    double a, b, c;
} sums;

/* On each arc. */
typedef struct {
    sums sums;
    aco_history history; /* for the exact scheme */
    bool taken;          /* by the ant that is updating */
} note;

typedef struct {
    aco_temperature temperature, of_all_ants; /* the second one selects the elite */
    int explorers_sent;
} state;

static double initial(const aco_context *context, double weight) {
    (void)context, (void)weight;
    return ACO_LEAST_TAU;
}

/* The note on a vertex is the paper's t_v. */
static int64_t *updates(const aco_context *context) { return context->trails->row_notes; }

static void drop(aco_context *context, int arc) {
    free(((note *)context->trails->notes)[arc].history.visits);
}

static void clear(aco_context *context) {
    state *s = context->state;
    for (int a = 0; a < context->trails->arcs; a++) drop(context, a);
    free(s->temperature.history.visits);
    free(s->of_all_ants.history.visits);
}

static bool explores(aco_context *context, aco_stream *stream) {
    state *s = context->state;
    if (s->explorers_sent >= context->parameter[EXPLORERS])
        return aco_uniform(stream) < context->parameter[EXPLORER_SHARE];
    s->explorers_sent++;
    return true;
}

static double explorer_odds(const aco_context *context) {
    const state *s = context->state;
    return s->explorers_sent < context->parameter[EXPLORERS] ? 1
                                                             : context->parameter[EXPLORER_SHARE];
}

/* Each scheme returns the pheromone from earlier ants, then takes in this ant's h: its Boltzmann
 * weight exp(-z) on an arc that it took, 0 on the others. */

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

static void approximate_row(aco_context *context, int v, aco_report ant) {
    state *s = context->state;
    aco_trails *trails = context->trails;
    const double gamma = ant.temperature, memory = context->parameter[MEMORY];
    const double z = aco_min(ant.cost / gamma, 1e3), boltzmann = exp(-z);
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++) {
        note *arc = (note *)trails->notes + a;
        double h = arc->taken ? boltzmann : 0;
        sums *sum = &arc->sums;
        double earlier = context->parameter[APPROXIMATION] == ACO_LINEAR
                             ? linear(sum, h, z, gamma, memory, s->temperature.weight - 1)
                             : hyperbolic(sum, h, z, gamma, memory);
        /* Sums left to decay would become subnormal numbers, which are slow. */
        if (fabs(sum->a) < ACO_LEAST_TAU && sum->b * gamma < ACO_LEAST_TAU) *sum = (sums){0};
        aco_trails_set(trails, a, h + earlier);
    }
}

static bool recompute_row(aco_context *context, int v, aco_report ant) {
    aco_trails *trails = context->trails;
    const double memory = context->parameter[MEMORY], log_memory = log(memory);
    const int64_t now = ++updates(context)[v];
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++) {
        note *arc = (note *)trails->notes + a;
        if (arc->taken && !aco_history_add(&arc->history, ant.cost, now, memory)) return false;
        double tau = 0;
        for (int k = 0; k < arc->history.count; k++) {
            const struct aco_visit visit = arc->history.visits[k];
            double fading = visit.time < now ? (double)(now - visit.time) * log_memory : 0;
            tau += exp(fading - visit.cost / ant.temperature);
        }
        aco_trails_set(trails, a, tau);
    }
    return true;
}

static void note_taken(aco_context *context, int arc) {
    ((note *)context->trails->notes)[arc].taken = true;
}

static bool update_row(aco_context *context, int v, aco_report ant) {
    const aco_trails *trails = context->trails;
    bool enough_memory = true;
    if (context->parameter[APPROXIMATION] != ACO_EXACT) approximate_row(context, v, ant);
    else enough_memory = recompute_row(context, v, ant);
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
        ((note *)trails->notes)[a].taken = false;
    return enough_memory;
}

static bool judge(aco_context *context, double cost, aco_report *report) {
    const double *p = context->parameter;
    const aco_cooling cooling = {(aco_approximation)p[APPROXIMATION], p[MEMORY],
                                 context->settings->rho};
    state *s = context->state;
    cost = 1 / aco_quality_of(context->trails, cost); /* never zero */
    report->deposits = false;
    if (p[ELITE]) {
        if (!aco_temperature_add(&s->of_all_ants, cooling, cost)) return false;
        /* The first ant, and any in a converged colony, is on the threshold but for rounding. */
        if (cost > -s->of_all_ants.gamma * log(cooling.rho) * (1 + 1e-9)) return true;
    }
    if (!aco_temperature_add(&s->temperature, cooling, cost)) return false;
    context->statistic[TEMPERATURE] = s->temperature.gamma * context->trails->unit;
    *report = (aco_report){true, cost, s->temperature.gamma};
    return true;
}

/* A walk may have passed a vertex twice, but updates it once, for all arcs that it took. */
static bool update(aco_context *context, const aco_solution *walk) {
    const note *notes = context->trails->notes;
    aco_report report;
    bool enough_memory = judge(context, walk->cost.value, &report);
    if (!report.deposits) return enough_memory;
    for (int i = 0; i < walk->length; i++)
        if (walk->arc[i] >= 0) note_taken(context, walk->arc[i]);
    for (int i = 0; i < walk->length; i++)
        if (walk->arc[i] < 0 || notes[walk->arc[i]].taken)
            enough_memory &= update_row(context, walk->row[i], report);
    return enough_memory;
}

static void forget(aco_context *context, int arc) {
    note *notes = context->trails->notes;
    notes[arc].sums = (sums){0};
    notes[arc].history.count = 0;
}

static void transfer(aco_context *context, aco_archive *archive) {
    state *s = context->state;
    aco_temperature_transfer(&s->temperature, archive);
    aco_temperature_transfer(&s->of_all_ants, archive);
    aco_archive_int(archive, &s->explorers_sent, 0, INT_MAX);
    for (int v = 0; v < context->trails->rows; v++)
        aco_archive_int64(archive, &updates(context)[v], 0, ACO_MOST_COUNTED);
    for (int a = 0; a < context->trails->arcs; a++) {
        note *arc = (note *)context->trails->notes + a;
        aco_archive_any_real(archive, &arc->sums.a);
        aco_archive_any_real(archive, &arc->sums.b);
        aco_archive_any_real(archive, &arc->sums.c);
        aco_history_transfer(&arc->history, s->temperature.ants, archive);
    }
}

/* clang-format off */
#define PARAMETERS \
    [MEMORY] = "memory", [APPROXIMATION] = "approximation", [EXPLORERS] = "explorers", \
    [EXPLORER_SHARE] = "explorer_share", [ELITE] = "elite"
#define TRAITS .directed = true, .unitless = true, .derived = true, .revisits = true /* equation 6 */
#define HOOKS \
    .state_size = sizeof(state), .note_size = sizeof(note), .row_note_size = sizeof(int64_t), \
    .initial = initial, .clear = clear, .explores = explores, .explorer_odds = explorer_odds, \
    .reassigned = forget, .removed = drop, .transfer = transfer
/* clang-format on */

const aco_rule aco_ceas = {
    .traits = {.name = "ceas",
               .parameters = {PARAMETERS},
               .statistics = {[TEMPERATURE] = "temperature"},
               TRAITS},
    HOOKS,
    .after_arrival = update,
};

const aco_rule aco_ceas_in_flight = {
    .traits = {.name = "ceas in flight",
               .parameters = {PARAMETERS, [ACO_INTERVAL] = "interval"},
               .statistics = {[TEMPERATURE] = "temperature",
                              [ACO_TIME] = "time",
                              [ACO_IN_FLIGHT] = "in_flight",
                              [ACO_LOST] = "lost",
                              [ACO_HOPS] = "hops"},
               TRAITS},
    HOOKS,
    .flight = {judge, note_taken, update_row},
};
