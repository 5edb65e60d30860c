/* How an ant draws its columns, each in proportion to its attraction among those that are open. */
#include "base/vector.h"
#include "steps.h"

/* ---- One of a whole row ----
 *
 * Column i belongs to lane i modulo LANES, and the lanes are added up side by side. The draw first
 * finds a lane, and then a column in it. If rounding carries the point past the lane's
 * end, its last open column is taken. */

enum { LANES = 4 };
typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

ACO_VECTORISED int aco_draw_column(const double *attraction, const double *open, int count,
                                   aco_stream *stream) {
    lanes sums = {0};
    size_t first = 0;
    for (; first + LANES <= (size_t)count; first += LANES)
        sums += *(const lanes *)(attraction + first) * *(const lanes *)(open + first);
    double before[LANES + 1] = {0};
    for (size_t i = 0; i < LANES; i++) {
        const double last = first + i < (size_t)count ? attraction[first + i] * open[first + i] : 0;
        before[i + 1] = before[i] + (sums[i] + last);
    }
    if (before[LANES] == 0) return -1;

    double point = aco_uniform(stream) * before[LANES], sum = 0;
    int chosen = 0;
    for (int i = 1; i < LANES; i++) chosen += before[i] <= point;
    point -= before[chosen];
    for (size_t i = (size_t)chosen; i + LANES < (size_t)count; i += LANES)
        chosen += LANES * ((sum += attraction[i] * open[i]) <= point);
    while (!open[chosen]) chosen -= LANES;
    return chosen;
}

/* ---- Bits: no choice depends on another, so a compiler can make several at once. ---- */

ACO_VECTORISED static void draw_bits_from(size_t first, size_t end, const double *restrict draws,
                                          const double *restrict attraction, int *restrict bits,
                                          int *restrict rows, int *restrict arcs) {
    for (size_t i = first; i < end; i++) {
        const double zero = attraction[2 * i], one = attraction[2 * i + 1];
        bits[i] = (int)(draws[i - first] * (zero + one) >= zero ? 1.0 : 0.0);
        rows[i] = (int)i;
        arcs[i] = 2 * (int)i + bits[i];
    }
}

void aco_draw_bits(const aco_search *search, aco_stream *stream, const double *attraction,
                   aco_solution *solution) {
    const int n = solution->length = search->trails.rows;
    for (int done = 0, count; done < n; done += count, stream->next += count) {
        if (stream->next == ACO_MT_DRAWS) aco_stream_refill(stream);
        const int ready = ACO_MT_DRAWS - stream->next;
        count = n - done < ready ? n - done : ready;
        draw_bits_from(done, done + count, stream->draws + stream->next, attraction,
                       solution->answer, solution->row, solution->arc);
    }
}

/* ---- Sets ----
 *
 * All steps are in one row, so its attractions go into a tree, and a step takes logarithmic time.
 * Whether a column fits is checked only once it is drawn. If it does not, it is thrown out and
 * another is drawn, which leaves the odds among those that fit as they were. */

/* When one column in so many has failed to fit, it pays to check them all. */
enum { COLUMNS_PER_MISS = 64 };

static inline const double *children(const double *nodes, size_t node) {
    return nodes + ACO_BRANCHES * node + 1;
}

static inline void sum_up(aco_urn *urn, size_t node, bool exploits) {
    const double *t = children(urn->total, node), *m = children(urn->most, node);
    urn->total[node] = ((t[0] + t[1]) + (t[2] + t[3])) + ((t[4] + t[5]) + (t[6] + t[7]));
    if (!exploits) return;
    urn->most[node] = m[0];
    for (int i = 1; i < ACO_BRANCHES; i++) urn->most[node] = aco_max(urn->most[node], m[i]);
}

static void sum_up_all(aco_urn *urn, int columns, bool exploits) {
    if (exploits) ACO_COPY(urn->most + urn->inner, urn->total + urn->inner, columns);
    for (size_t node = urn->inner; node-- > 0;) sum_up(urn, node, exploits);
}

static void throw_out(aco_urn *urn, size_t node, bool exploits) {
    urn->total[node] = 0;
    if (exploits) urn->most[node] = 0;
    while (node) sum_up(urn, node = (node - 1) / ACO_BRANCHES, exploits);
}

static size_t most_attractive(const aco_urn *urn) {
    size_t node = 0;
    while (node < urn->inner)
        for (node = ACO_BRANCHES * node + 1; urn->most[node] != urn->most[0];) node++;
    return node;
}

/* Rounding can carry the point too far, and it then falls back on a part that is not empty. */
static size_t drawn(const aco_urn *urn, aco_stream *stream) {
    double point = aco_uniform(stream) * urn->total[0];
    size_t node = 0;
    while (node < urn->inner) {
        const double *total = children(urn->total, node);
        double before[ACO_BRANCHES] = {0};
        size_t child = 0;
        for (int i = 1; i < ACO_BRANCHES; i++)
            child += (before[i] = before[i - 1] + total[i - 1]) <= point;
        while (total[child] == 0) child--;
        point -= before[child];
        node = ACO_BRANCHES * node + 1 + child;
    }
    return node;
}

void aco_draw_set(const aco_search *search, aco_workspace *space, aco_stream *stream,
                  const double *attraction, aco_solution *solution) {
    const aco_choices *choices = aco_choices_of(search);
    const aco_steps *steps = choices->problem.steps;
    const double q0 = search->colony.settings.q0;
    const int columns = search->trails.choices;
    aco_stepping *own = space->own;
    aco_urn *urn = &own->urn;
    double *leaf = ACO_COPY(urn->total + urn->inner, attraction, columns);
    sum_up_all(urn, columns, q0 > 0);

    bool takes_best = q0 > 0 && aco_uniform(stream) < q0;
    for (int misses = 0; solution->length < search->most_arcs && urn->total[0] > 0;) {
        const size_t node = takes_best ? most_attractive(urn) : drawn(urn, stream);
        throw_out(urn, node, q0 > 0);
        if (steps->fits(choices, own->state, (int)(node - urn->inner))) {
            aco_steps_take(search, space, solution, 0, (int)(node - urn->inner));
            takes_best = q0 > 0 && aco_uniform(stream) < q0;
        } else if (++misses > columns / COLUMNS_PER_MISS) {
            for (int column = 0; column < columns; column++)
                if (leaf[column] > 0 && !steps->fits(choices, own->state, column)) leaf[column] = 0;
            sum_up_all(urn, columns, q0 > 0);
            misses = 0;
        }
    }
}
