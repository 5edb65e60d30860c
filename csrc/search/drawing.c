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
 * All steps are in one row, so its attractions go into a binary tree, and a step takes logarithmic
 * time. Whether a column fits is checked only once it is drawn. If it does not, it is thrown out
 * and another is drawn, which leaves the odds among those that fit as they were. */

/* When one column in so many has failed to fit, it pays to check them all. */
enum { COLUMNS_PER_MISS = 64 };

static inline aco_attractions joined(aco_attractions a, aco_attractions b) {
    return (aco_attractions){a.total + b.total, aco_max(a.most, b.most)};
}

static void sum_up(aco_attractions *tree, int leaves) {
    for (int node = leaves - 1; node; node--)
        tree[node] = joined(tree[2 * node], tree[2 * node + 1]);
}

static void throw_out(aco_attractions *tree, int node) {
    aco_attractions below = tree[node] = (aco_attractions){0, 0};
    for (; node > 1; node /= 2) tree[node / 2] = below = joined(below, tree[node ^ 1]);
}

static int most_attractive(const aco_attractions *tree, int leaves) {
    int node = 1;
    while (node < leaves) node = 2 * node + (tree[2 * node + 1].most > tree[2 * node].most);
    return node;
}

/* Rounding can carry the point too far, but never into a part that is empty. */
static int drawn(const aco_attractions *tree, int leaves, aco_stream *stream) {
    double point = aco_uniform(stream) * tree[1].total;
    int node = 1;
    while (node < leaves) {
        const double left = tree[2 * node].total;
        const int right = (point >= left) & (tree[2 * node + 1].total > 0);
        point -= right * left;
        node = 2 * node + right;
    }
    return node;
}

static void throw_out_misfits(const aco_choices *choices, aco_stepping *own) {
    aco_attractions *leaf = own->tree + own->leaves;
    for (int column = 0; column < choices->instance.columns; column++)
        if (leaf[column].total > 0 && !choices->problem.steps->fits(choices, own->state, column))
            leaf[column] = (aco_attractions){0, 0};
    sum_up(own->tree, own->leaves);
}

void aco_draw_set(const aco_search *search, aco_workspace *space, aco_stream *stream,
                  const double *attraction, aco_solution *solution) {
    const aco_choices *choices = aco_choices_of(search);
    const double q0 = search->colony.settings.q0;
    aco_stepping *own = space->own;
    aco_attractions *tree = own->tree;
    const int leaves = own->leaves, columns = search->trails.choices;
    for (int column = 0; column < columns; column++)
        tree[leaves + column] = (aco_attractions){attraction[column], attraction[column]};
    sum_up(tree, leaves);

    bool exploits = q0 > 0 && aco_uniform(stream) < q0;
    for (int misses = 0; solution->length < search->most_arcs && tree[1].total > 0;) {
        const int node = exploits ? most_attractive(tree, leaves) : drawn(tree, leaves, stream);
        throw_out(tree, node);
        if (choices->problem.steps->fits(choices, own->state, node - leaves)) {
            aco_steps_take(search, space, solution, 0, node - leaves);
            exploits = q0 > 0 && aco_uniform(stream) < q0;
        } else if (++misses > columns / COLUMNS_PER_MISS) {
            throw_out_misfits(choices, own);
            misses = 0;
        }
    }
}
