/* Kumar's (2011) Ant Colony System: a lower bound on pheromones, a global update that evaporates
 * every edge, and a beta that falls from 5 to 2 with the entropy of the trails. */
#include "colony_system.h"

enum { XI, BOUND_FACTOR, BOUND_POWER, ADAPTIVE, ENTROPY_A, ENTROPY_B, ENTROPY_C };
enum { ENTROPY, BETA };

typedef struct {
    double tau_min;
} state;

/* H / Hmax (equations 9 and 10) over all edges, those at the background included. */
static double relative_entropy(const aco_trails *trails) {
    double edges = (double)trails->rows * (trails->rows - 1) / (trails->symmetric ? 2 : 1);
    if (edges < 2) return 1;
    const double background = trails->tau[trails->arcs];
    double others = edges, total = 0, weighted = 0;
    for (int v = 0; v < trails->rows; v++)
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++) {
            double tau = trails->tau[a];
            if (tau == background || trails->twin[a] > a || trails->head[a] == v) continue;
            others--;
            total += tau;
            weighted += tau * log(tau);
        }
    total += others * background;
    weighted += others * background * log(background);
    return (log(total) - weighted / total) / log(edges);
}

static bool start(aco_context *context) {
    if (context->parameter[ADAPTIVE]) aco_trails_set_beta(context->trails, 5);
    return true;
}

/* An adaptive beta goes on from where the last iteration left it. */
static void tuned(aco_context *context) {
    const double last = isnan(context->statistic[BETA]) ? 5 : context->statistic[BETA];
    aco_trails_set_beta(context->trails,
                        context->parameter[ADAPTIVE] ? last : context->settings->beta);
    aco_trails_refresh(context->trails);
}

static void update_locally(aco_context *context, const aco_solution *walk) {
    aco_local_update(context, walk, context->parameter[XI], ((state *)context->state)->tau_min);
}

static bool update_globally(aco_context *context) {
    const aco_settings *s = context->settings;
    const double *p = context->parameter;
    aco_trails *trails = context->trails;
    double quality = aco_quality(trails, context->best);
    double *tau_min = &((state *)context->state)->tau_min; /* equation 8 */
    *tau_min =
        p[BOUND_FACTOR] ? quality / (p[BOUND_FACTOR] * pow(trails->rows, p[BOUND_POWER])) : 0;

    aco_trails_evaporate(trails, 1 - s->rho, 0);
    aco_deposit(trails, context->best, s->rho * quality);
    aco_trails_evaporate(trails, 1, *tau_min);

    double h = context->statistic[ENTROPY] = relative_entropy(trails);
    double adapted = h > p[ENTROPY_A] ? 5 : h > p[ENTROPY_B] ? 4 : h > p[ENTROPY_C] ? 3 : 2;
    double beta = context->statistic[BETA] = p[ADAPTIVE] ? adapted : s->beta;
    if (beta != trails->beta) aco_trails_set_beta(trails, beta);
    aco_trails_refresh(trails);
    return true;
}

static void transfer(aco_context *context, aco_archive *archive) {
    aco_archive_real(archive, &((state *)context->state)->tau_min, 0, INFINITY);
}

const aco_rule aco_entropy = {
    .traits = {.name = "entropy",
               .parameters = {[XI] = "xi",
                              [BOUND_FACTOR] = "bound_factor",
                              [BOUND_POWER] = "bound_power",
                              [ADAPTIVE] = "adaptive",
                              [ENTROPY_A] = "entropy_a",
                              [ENTROPY_B] = "entropy_b",
                              [ENTROPY_C] = "entropy_c"},
               .statistics = {[ENTROPY] = "entropy", [BETA] = "beta"}},
    .state_size = sizeof(state),
    .initial = aco_tau0,
    .start = start,
    .tuned = tuned,
    .after_walk = update_locally,
    .after_iteration = update_globally,
    .transfer = transfer,
};
