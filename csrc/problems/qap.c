/* Quadratic assignment. An answer p costs the sum of a[i][j] * b[p(i)][p(j)].
 *
 * Ants place the facilities in random order, each on a location that is still free. The instance's
 * values are the matrices a and b, row by row.
 *
 * Local search swaps the locations of two facilities while that lowers the cost. It keeps a table
 * of what each facility would cost on each location if all others stayed. A swap's gain then
 * follows from four entries, and a swap changes the table by one product of two vectors for each
 * term. */
#include "base/memory.h"
#include "steps.h"

typedef struct {
    double *a, *b;
} matrices;

typedef struct {
    matrices given;   /* with the opposite of a if the instance is maximised */
    matrices term[2]; /* flows out of a facility, and flows into it */
    int terms;        /* 1 if a matrix is symmetric, since the two then merge */
    matrices mutual;  /* what the table counts wrongly between the two facilities of a swap */
    double numbers[];
} qap;

/* ---- Setting up ---- */

static bool is_symmetric(const double *m, int n) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            if (m[i * n + j] != m[j * n + i]) return false;
    return true;
}

static void derive(const double *m, int n, bool merged, double *out, double *in, double *mutual) {
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            in[i * n + j] = m[j * n + i];
            out[i * n + j] = m[i * n + j] + (merged ? m[j * n + i] : 0);
            mutual[i * n + j] = m[i * n + i] + m[j * n + j] - m[i * n + j] - m[j * n + i];
        }
}

static bool set_up(aco_choices *choices) {
    const int n = choices->instance.rows, cells = n * n;
    qap *q = choices->own = aco_zeroed(sizeof(qap) + 8 * (size_t)cells * sizeof(double), 1);
    if (!q) return false;
    choices->state_size = (size_t)(cells + n) * sizeof(double);
    matrices *const all[] = {&q->given, &q->term[0], &q->term[1], &q->mutual};
    for (int i = 0; i < 4; i++)
        *all[i] = (matrices){q->numbers + 2 * i * cells, q->numbers + (2 * i + 1) * cells};

    double *a = q->given.a, *b = q->given.b;
    for (int i = 0; i < cells; i++) {
        a[i] = choices->instance.values[i] * (choices->instance.maximises ? -1 : 1);
        b[i] = choices->instance.values[cells + i];
    }
    const bool merge_b = is_symmetric(a, n), merge_a = !merge_b && is_symmetric(b, n);
    derive(a, n, merge_a, q->term[0].a, q->term[1].a, q->mutual.a);
    derive(b, n, merge_b, q->term[0].b, q->term[1].b, q->mutual.b);
    q->terms = merge_a || merge_b ? 1 : 2;
    return true;
}

/* ---- Solutions ---- */

static aco_cost cost(const aco_choices *choices, const int *p, int n) {
    const qap *q = choices->own;
    double sum = 0, magnitude = 0;
    for (int i = 0; i < n; i++) {
        const double *a = q->given.a + i * n, *b = q->given.b + p[i] * n;
        double row = 0;
        for (int j = 0; j < n; j++) {
            row += a[j] * b[p[j]];
            magnitude += fabs(a[j] * b[p[j]]);
        }
        sum += row;
    }
    return aco_cost_of(sum, magnitude, 2 * n);
}

/* ---- Local search ---- */

static void add_multiple(double *restrict row, double factor, const double *restrict other, int n) {
    if (factor == 0) return;
    for (int i = 0; i < n; i++) row[i] += factor * other[i];
}

static void fill_row(const qap *q, double *row, const int *p, int n, int facility) {
    memset(row, 0, (size_t)n * sizeof *row);
    for (const matrices *m = q->term; m < q->term + q->terms; m++)
        for (int k = 0; k < n; k++) add_multiple(row, m->a[k * n + facility], m->b + p[k] * n, n);
}

static void swap(const qap *q, double *table, int *p, int n, int r, int s) {
    const int x = p[r], y = p[s];
    double *difference = table + n * n;
    for (const matrices *m = q->term; m < q->term + q->terms; m++) {
        for (int l = 0; l < n; l++) difference[l] = m->b[y * n + l] - m->b[x * n + l];
        for (int i = 0; i < n; i++)
            add_multiple(table + i * n, m->a[r * n + i] - m->a[s * n + i], difference, n);
    }
    p[r] = y, p[s] = x;
}

/* The facility that r had best swap with, going by the table, or r itself if none gains. */
static int partner_of(const qap *q, const double *table, const int *p, int n, int r) {
    const int x = p[r];
    const double *own = table + r * n, *flow = q->mutual.a + r * n, *apart = q->mutual.b + x * n;
    double best = 0;
    int partner = r;
    for (int s = 0; s < n; s++) {
        const int y = p[s];
        const double change =
            (own[y] - own[x]) + (table[s * n + x] - table[s * n + y]) + flow[s] * apart[y];
        if (change < best) best = change, partner = s;
    }
    return partner;
}

/* What a swap adds to the cost, from the matrices, since rounding errors gather in the table. */
static aco_cost change_of(const qap *q, const int *p, int n, int r, int s) {
    const double *a = q->given.a, *b = q->given.b;
    const int x = p[r], y = p[s];
    double sum = 0, magnitude = 0;
    for (int k = 0; k < n; k++) {
        const int z = p[k], after = k == r ? y : k == s ? x : z;
        const double out = (a[r * n + k] - a[s * n + k]) * (b[y * n + z] - b[x * n + z]),
                     in = (a[k * n + r] - a[k * n + s]) * (b[z * n + y] - b[z * n + x]);
        const double terms[] = {after == z ? out : a[r * n + k] * (b[y * n + after] - b[x * n + z]),
                                after == z ? in : a[s * n + k] * (b[x * n + after] - b[y * n + z])};
        sum += terms[0] + terms[1];
        magnitude += fabs(terms[0]) + fabs(terms[1]);
    }
    return aco_cost_of(sum, magnitude, 2 * n);
}

/* Swaps until no swap gains. Returns the largest rounding error of a swap, or 0 if it is cut short.
 */
static double descend(const qap *q, double *table, int *p, int n, aco_watch *watch, int worker) {
    const int between_looks = 1 + 16 * ACO_WATCH_STEPS / (n * n);
    double error = 0;
    for (int i = 0; i < n; i++) {
        if ((i + 1) % between_looks == 0 && aco_watch_check(watch, worker)) return 0;
        fill_row(q, table + i * n, p, n, i);
    }
    for (int64_t tried = 0, settled = 0; settled < n; tried++, settled++) {
        if ((tried + 1) % between_looks == 0 && aco_watch_check(watch, worker)) return 0;
        const int r = (int)(tried % n), s = partner_of(q, table, p, n, r);
        if (s == r) continue;
        const aco_cost change = change_of(q, p, n, r, s);
        if (change.value >= -change.error) continue;
        swap(q, table, p, n, r, s);
        error = aco_max(error, change.error);
        settled = -1;
    }
    return error;
}

/* A swap that removes a huge penalty leaves the table too coarse for the gains that remain. */
static void improve(const aco_choices *choices, void *state, int *p, aco_watch *watch, int worker) {
    const int n = choices->instance.rows;
    double error;
    do error = descend(choices->own, state, p, n, watch, worker);
    while (error > 16 * cost(choices, p, n).error);
}

const aco_steps aco_qap = {
    .name = "qap",
    .shuffled = true,
    .set_up = set_up,
    .take = aco_close_column,
    .cost = cost,
    .improve = improve,
};
