#include "trails.h"

#include "base/memory.h"

bool aco_trails_allocate(aco_trails *trails, int vertices, int arcs) {
    trails->rows = trails->steps = vertices;
    trails->choices = vertices - 1;
    trails->arcs = arcs;
    if (!(ACO_NEW(trails->first, vertices + 1) && ACO_NEW(trails->head, arcs) &&
          ACO_NEW(trails->twin, arcs) && ACO_NEW(trails->weight, arcs) &&
          ACO_NEW(trails->tau, arcs + 1) && ACO_NEW(trails->heuristic, arcs) &&
          ACO_NEW(trails->attraction, arcs) && ACO_NEW(trails->set, arcs) &&
          (trails->row_notes =
               aco_zeroed((size_t)vertices, trails->row_note_size ? trails->row_note_size : 1)) &&
          (trails->notes = aco_zeroed((size_t)arcs, trails->note_size ? trails->note_size : 1))))
        return false;
    for (int a = 0; a < arcs; a++) trails->twin[a] = -1;
    return true;
}

void aco_trails_clear(aco_trails *trails) {
    free(trails->first);
    free(trails->head);
    free(trails->twin);
    free(trails->weight);
    free(trails->tau);
    free(trails->heuristic);
    free(trails->attraction);
    free(trails->set);
    free(trails->notes);
    free(trails->row_notes);
    free(trails->far);
    free(trails->to_goal);
}

void aco_trails_measure(aco_trails *trails) {
    enum { LEAST_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG };
    int by_exponent[DBL_MAX_EXP - LEAST_EXPONENT] = {0}, rows = 0;
    double least = INFINITY;
    for (int v = 0; v < trails->rows; v++) {
        double lightest = INFINITY;
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
            if (trails->weight[a] > 0) lightest = aco_min(lightest, trails->weight[a]);
        if (isinf(lightest)) continue;
        least = aco_min(least, lightest);
        by_exponent[ilogb(lightest) - LEAST_EXPONENT]++;
        rows++;
    }
    int median = 0;
    for (int below = by_exponent[0]; 2 * below < rows; below += by_exponent[median]) median++;
    trails->unit = rows ? ldexp(1, median + LEAST_EXPONENT) : 1;
    trails->least_weight = rows ? least / 2 : 1;
}

/* ---- Other sizes ---- */

enum { COLUMNS = 8 };

typedef struct {
    void *slot; /* the address of a pointer to something for each arc */
    size_t size;
} column;

static column column_at(aco_trails *trails, int i) {
    return ((column[COLUMNS]){
        {&trails->head, sizeof(int)},
        {&trails->twin, sizeof(int)},
        {&trails->weight, sizeof(double)},
        {&trails->tau, sizeof(double)},
        {&trails->heuristic, sizeof(double)},
        {&trails->attraction, sizeof(double)},
        {&trails->set, sizeof(bool)},
        {&trails->notes, trails->note_size},
    })[i];
}

static void *array_of(column of) {
    void *array;
    memcpy(&array, of.slot, sizeof array);
    return array;
}

static bool resize_columns(aco_trails *trails, size_t arcs) {
    for (int i = 0; i < COLUMNS; i++) {
        const column each = column_at(trails, i);
        if (each.size && !aco_resize(each.slot, arcs + 1, each.size)) return false;
    }
    return true;
}

bool aco_trails_reserve(aco_trails *trails, int vertices, int arcs) {
    const size_t size = trails->row_note_size;
    return resize_columns(trails, (size_t)arcs) && ACO_RESIZE(trails->first, vertices + 1) &&
           (!trails->to_goal || ACO_RESIZE(trails->to_goal, vertices)) &&
           (!size || aco_resize(&trails->row_notes, (size_t)vertices, size));
}

void aco_trails_reshape(aco_trails *trails, aco_reshaping change) {
    const double background = trails->tau[trails->arcs];
    if (!change.arcs) {
        aco_splice(trails->row_notes, trails->row_note_size, trails->rows, trails->rows, 1);
        if (trails->to_goal) trails->to_goal[trails->rows] = NAN;
        trails->first[++trails->rows] = trails->arcs;
        trails->choices = trails->steps++;
        return;
    }
    for (int i = 0; i < COLUMNS; i++) {
        const column each = column_at(trails, i);
        aco_splice(array_of(each), each.size, trails->arcs, change.arc, change.arcs);
    }
    for (int v = change.tail + 1; v <= trails->rows; v++) trails->first[v] += change.arcs;
    trails->tau[trails->arcs += change.arcs] = background;
    if (change.arcs < 0) return;
    trails->head[change.arc] = change.head;
    trails->twin[change.arc] = -1;
    trails->weight[change.arc] = change.weight;
    trails->tau[change.arc] = background;
    aco_trails_reweigh(trails, change.tail, change.arc);
}

/* Moves each row to where it starts once rows are `wider`, and zeroes the entries between. */
static void spread(void *array, size_t size, int rows, int width, int wider) {
    for (size_t v = (size_t)rows; v-- > 0;) {
        char *row = (char *)array + v * wider * size;
        memmove(row, (char *)array + v * width * size, width * size);
        memset(row + width * size, 0, (wider - width) * size);
    }
}

bool aco_trails_widen(aco_trails *trails, int more) {
    const int n = trails->rows, width = trails->first[1], wider = width + more;
    const double background = trails->tau[trails->arcs];
    if (!resize_columns(trails, (size_t)n * wider)) return false;
    for (int i = 0; i < COLUMNS; i++)
        spread(array_of(column_at(trails, i)), column_at(trails, i).size, n, width, wider);
    trails->spare += more;
    trails->arcs = n * wider;
    trails->tau[trails->arcs] = background;
    for (int v = 0; v <= n; v++) trails->first[v] = v * wider;
    for (int a = 0; a < trails->arcs; a++) {
        if (a % wider < width) {
            if (trails->twin[a] >= 0) trails->twin[a] += trails->twin[a] / width * more;
            continue;
        }
        trails->head[a] = a / wider;
        trails->twin[a] = -1;
        trails->weight[a] = INFINITY;
        trails->tau[a] = background;
    }
    return true;
}

/* ---- Attractions ---- */

static void sum_far(aco_trails *trails, int v) {
    double total = 0;
    for (int a = trails->first[v] + ACO_NEAR; a < trails->first[v + 1] - trails->spare; a++)
        total += trails->attraction[a];
    trails->far[v] = total;
}

void aco_trails_sum_far(aco_trails *trails, int arc) { sum_far(trails, arc / trails->first[1]); }

static double top_exponent(const aco_trails *trails, int v) {
    double top = -INFINITY;
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
        if (trails->heuristic[a] > 0) top = aco_max(top, trails->tau[a]);
    return top;
}

static void refresh_exponential_row(aco_trails *trails, int v) {
    const double top = top_exponent(trails, v);
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
        trails->attraction[a] = aco_attraction(exp(trails->tau[a] - top), trails->heuristic[a]);
}

void aco_trails_attractions(const aco_trails *trails, int v, double *row) {
    const double top = top_exponent(trails, v);
    for (int a = trails->first[v]; a < trails->first[v + 1] - trails->spare; a++) {
        const double tau = trails->tau[a];
        *row++ =
            aco_attraction(trails->exponential ? exp(tau - top) : aco_power(tau, trails->alpha),
                           trails->heuristic[a]);
    }
}

void aco_trails_refresh(aco_trails *trails) {
    const double *tau = trails->tau, *heuristic = trails->heuristic;
    double *attraction = trails->attraction;
    if (trails->exponential)
        for (int v = 0; v < trails->rows; v++) refresh_exponential_row(trails, v);
    else if (trails->alpha == 1)
        for (int a = 0; a < trails->arcs; a++) attraction[a] = aco_attraction(tau[a], heuristic[a]);
    else { /* most arcs have decayed to one value, and a power is dear */
        double base = NAN, strength = 0;
        for (int a = 0; a < trails->arcs; a++) {
            if (tau[a] != base) strength = aco_power(base = tau[a], trails->alpha);
            attraction[a] = aco_attraction(strength, heuristic[a]);
        }
    }
    for (int v = 0; trails->far && v < trails->rows; v++) sum_far(trails, v);
}

/* What is saved by serving two customers in a row, and not each from the depot (Clarke and Wright
 * 1964). An arc at the depot saves nothing, and so gets the least value. */
static double savings_of(const aco_trails *trails, int tail, int arc) {
    const int head = trails->head[arc];
    const double least = trails->unit / 100;
    if (!(tail && head)) return least;
    const double savings =
        trails->weight[trails->first[tail]] + trails->weight[head - 1] - trails->weight[arc];
    return isfinite(savings) ? aco_max(savings, least) : least;
}

/* The length whose reciprocal is an arc's heuristic. An arc with an end that has no place counts as
 * making no progress. */
static double length_to_shun(const aco_trails *trails, int tail, int arc) {
    static const double LEAST_SHARE = 0.1; /* of a typical weight: it keeps the heuristic finite */
    if (trails->by_savings) return trails->unit * (trails->unit / savings_of(trails, tail, arc));
    if (!trails->to_goal) return trails->weight[arc];
    const double before = trails->to_goal[tail], after = trails->to_goal[trails->head[arc]];
    const double least = LEAST_SHARE * trails->typical_weight;
    if (!trails->by_detour) return fmax(isnan(after) ? before : after, least);
    const double progress = isnan(before - after) ? 0 : before - after;
    return aco_max(trails->weight[arc] - progress, 0) + least;
}

double aco_trails_eta(const aco_trails *trails, int tail, int arc) {
    const aco_problem *problem = trails->problem;
    const double *given = problem->heuristic ? problem->heuristic : problem->own_heuristic;
    const double eta =
        given ? trails->unit * given[problem->type->arc_id(problem, tail, trails->head[arc])] : NAN;
    return isnan(eta) ? aco_reciprocal(trails, length_to_shun(trails, tail, arc)) : eta;
}

/* With `typical` as the value that counts as 1. */
static double heuristic_of(const aco_trails *trails, int tail, int arc, double typical) {
    if (isinf(trails->weight[arc])) return 0;
    const double eta = aco_trails_eta(trails, tail, arc) / typical;
    return aco_clamp(aco_power(eta, trails->beta), 1e-120, 1e120);
}

/* The heuristic of a problem of choices may have any scale, even another in each row. */
static double typical_eta(const aco_trails *trails, int row) {
    double most = 0;
    for (int a = trails->first[row]; trails->problem->steps && a < trails->first[row + 1]; a++)
        most = aco_max(most, aco_trails_eta(trails, row, a));
    return most > 0 ? most : 1;
}

void aco_trails_reweigh(aco_trails *trails, int tail, int arc) {
    if (!trails->problem->steps) trails->heuristic[arc] = heuristic_of(trails, tail, arc, 1);
    if (trails->exponential) refresh_exponential_row(trails, tail);
    else
        trails->attraction[arc] =
            aco_attraction(aco_power(trails->tau[arc], trails->alpha), trails->heuristic[arc]);
    if (trails->far) sum_far(trails, tail);
}

void aco_trails_set_weight(aco_trails *trails, int tail, int arc, double weight) {
    if (weight == trails->weight[arc]) return;
    trails->weight[arc] = weight;
    trails->heuristic[arc] = heuristic_of(trails, tail, arc, 1);
}

void aco_trails_set_beta(aco_trails *trails, double beta) {
    trails->beta = beta;
    for (int v = 0; v < trails->rows; v++) {
        const double typical = typical_eta(trails, v);
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
            trails->heuristic[a] = heuristic_of(trails, v, a, typical);
    }
}

void aco_trails_evaporate(aco_trails *trails, double factor, double least) {
    double *tau = trails->tau;
    least = aco_max(least, ACO_LEAST_TAU);
    for (int a = 0; a <= trails->arcs; a++) tau[a] = aco_max(tau[a] * factor, least);
}

void aco_trails_transfer(aco_trails *trails, aco_archive *archive) {
    aco_archive_real(archive, &trails->unit, 0x1p-1074, DBL_MAX);
    aco_archive_real(archive, &trails->least_weight, 0, DBL_MAX);
    aco_archive_real(archive, &trails->greedy_cost, trails->problem->steps ? -INFINITY : 0,
                     INFINITY);
    if (trails->problem->steps) aco_archive_any_real(archive, &trails->mean_cost);
    aco_archive_real(archive, &trails->beta, 0, DBL_MAX);
    if (trails->to_goal) aco_archive_real(archive, &trails->typical_weight, 0, DBL_MAX);
    for (int v = 0; trails->to_goal && v < trails->rows; v++)
        aco_archive_any_real(archive, &trails->to_goal[v]);
    aco_archive_reals(archive, trails->tau, trails->arcs + 1, trails->exponential ? -INFINITY : 0,
                      INFINITY);
    if (archive->loading) {
        aco_trails_set_beta(trails, trails->beta);
        aco_trails_refresh(trails);
    }
    if (trails->far) aco_archive_reals(archive, trails->far, trails->rows, 0, 1e290);
}
