/* Kumar's (2011) Ant Colony System: a lower bound on pheromones, a global update that evaporates
 * every edge, and a beta that falls from 5 to 2 with the entropy of the trails. */
#include "colony_system.h"

typedef struct {
    double tau_min;
} state;

static void set_beta(aco_lesson *lesson, double beta) {
    if (beta != lesson->trails->beta) aco_trails_set_beta(lesson->trails, beta);
    lesson->statistics->beta = beta;
}

/* H / Hmax (equations 9 and 10) over all edges, those at the background included. */
static double relative_entropy(const aco_trails *trails) {
    double edges = (double)trails->vertices * (trails->vertices - 1) / (trails->symmetric ? 2 : 1);
    if (edges < 2) return 1;
    const double background = trails->tau[trails->arcs];
    double others = edges, total = 0, weighted = 0;
    for (int v = 0; v < trails->vertices; v++)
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

static bool start(aco_lesson *lesson) {
    if (lesson->settings->adaptive) aco_trails_set_beta(lesson->trails, 5);
    return true;
}

static void update_locally(aco_lesson *lesson, const aco_solution *walk) {
    aco_local_update(lesson, walk, ((state *)lesson->state)->tau_min);
}

static bool update_globally(aco_lesson *lesson) {
    const aco_settings *s = lesson->settings;
    aco_trails *trails = lesson->trails;
    double quality = aco_quality(trails, lesson->best);
    double *tau_min = &((state *)lesson->state)->tau_min; /* equation 8 */
    if (s->bound_factor > 0)
        *tau_min = quality / (s->bound_factor * pow(trails->vertices, s->bound_power));

    aco_trails_evaporate(trails, 1 - s->rho, 0);
    aco_deposit(trails, lesson->best, s->rho * quality);
    aco_trails_evaporate(trails, 1, *tau_min);

    double h = lesson->statistics->entropy = relative_entropy(trails);
    double adapted = h > s->entropy_a ? 5 : h > s->entropy_b ? 4 : h > s->entropy_c ? 3 : 2;
    set_beta(lesson, s->adaptive ? adapted : s->beta);
    aco_trails_refresh(trails);
    return true;
}

const aco_rule aco_entropy = {
    .state_size = sizeof(state),
    .initial = aco_tau0,
    .start = start,
    .after_walk = update_locally,
    .after_iteration = update_globally,
};
