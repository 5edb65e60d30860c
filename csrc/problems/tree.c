#include "tree.h"

#include "base/cost.h"
#include "base/memory.h"
#include "metric.h"

bool aco_tree_init(aco_tree *tree, const aco_tsp *tsp, const int *rank) {
    int leaves = 1;
    while ((int64_t)leaves * ACO_LEAF_CITIES < tsp->cities) leaves *= 2;
    *tree = (aco_tree){.tsp = tsp, .rank = rank, .node_count = 2 * leaves};
    return ACO_NEW(tree->city, tsp->cities) && ACO_NEW(tree->place, tsp->cities) &&
           ACO_NEW(tree->points, 3 * tsp->cities) && ACO_NEW(tree->hidden, tsp->cities) &&
           ACO_NEW(tree->nodes, tree->node_count);
}

void aco_tree_clear(aco_tree *tree) {
    free(tree->city);
    free(tree->place);
    free(tree->points);
    free(tree->hidden);
    free(tree->nodes);
}

/* ---- Building ---- */

static bool precedes(const aco_tree *tree, int axis, int a, int b) {
    const double x = tree->points[3 * a + axis], y = tree->points[3 * b + axis];
    return x != y ? x < y : tree->rank[a] < tree->rank[b];
}

/* Hoare's selection: no city from `middle` on precedes one before it. */
static void partition(aco_tree *tree, int axis, int first, int middle, int last) {
    int *city = tree->city;
    for (uint64_t draw = 0; first < last;) {
        draw += 0x9e3779b9u; /* scattered pivots, as the cities often come sorted or mirrored */
        const int pivot = city[first + (int)(draw % (uint64_t)(last - first + 1))];
        int up = first, down = last;
        while (up <= down) {
            while (precedes(tree, axis, city[up], pivot)) up++;
            while (precedes(tree, axis, pivot, city[down])) down--;
            if (up > down) break;
            const int swapped = city[up];
            city[up++] = city[down];
            city[down--] = swapped;
        }
        if (middle > down) first = up;
        if (middle < up) last = down;
    }
}

static int widest_axis(const aco_node *box, int except) {
    int widest = except == 0;
    for (int axis = 1; axis < 3; axis++)
        if (axis != except &&
            box->high[axis] - box->low[axis] > box->high[widest] - box->low[widest])
            widest = axis;
    return widest;
}

static void build(aco_tree *tree, int index, int begin, int end) {
    aco_node *box = &tree->nodes[index];
    *box = (aco_node){.low = {INFINITY, INFINITY, INFINITY},
                      .high = {-INFINITY, -INFINITY, -INFINITY},
                      .begin = begin,
                      .end = end,
                      .lowest_rank = tree->tsp->cities};
    for (const int *city = tree->city + begin; city < tree->city + end; city++) {
        for (int axis = 0; axis < 3; axis++) {
            box->low[axis] = aco_min(box->low[axis], tree->points[3 * *city + axis]);
            box->high[axis] = aco_max(box->high[axis], tree->points[3 * *city + axis]);
        }
        if (tree->rank[*city] < box->lowest_rank) box->lowest_rank = tree->rank[*city];
        if (tree->rank[*city] > box->highest_rank) box->highest_rank = tree->rank[*city];
    }
    if (aco_is_leaf(box)) return;
    const int middle = begin + (end - begin) / 2;
    partition(tree, widest_axis(box, -1), begin, middle, end - 1);
    build(tree, 2 * index, begin, middle);
    build(tree, 2 * index + 1, middle, end);
}

void aco_tree_build(aco_tree *tree) {
    const aco_tsp *tsp = tree->tsp;
    for (int city = 0; city < tsp->cities; city++) {
        tree->city[city] = city;
        tree->hidden[city] = false;
        aco_metric_embed(tsp->metric, tsp->values + 3 * city, tree->points + 3 * city);
    }
    build(tree, 1, 0, tsp->cities);
    for (int i = 0; i < tsp->cities; i++) tree->place[tree->city[i]] = i;
    tree->plane[0] = widest_axis(&tree->nodes[1], -1);
    tree->plane[1] = widest_axis(&tree->nodes[1], tree->plane[0]);
}

/* ---- Searching ---- */

typedef struct {
    const aco_tree *tree;
    int from, quadrant, count, found;
    aco_neighbour *nearest;
} query;

/* Whether the box reaches into the quadrant, which has one of its two borders. */
static inline bool reaches(const query *q, const double *low, const double *high) {
    if (q->quadrant == ACO_ANYWHERE) return true;
    const double *point = q->tree->points + 3 * q->from;
    const int open = q->tree->plane[q->quadrant % 2], closed = q->tree->plane[1 - q->quadrant % 2];
    return (q->quadrant < 2 ? high[open] > point[open] : low[open] < point[open]) &&
           (q->quadrant % 3 ? low[closed] <= point[closed] : high[closed] >= point[closed]);
}

static int turn_of(const query *q, int rank) {
    const int gap = rank - q->tree->rank[q->from];
    return gap > 0 ? 2 * gap - 1 : -2 * gap;
}

static bool is_before(const query *q, double distance, int rank, aco_neighbour other) {
    return distance != other.distance ? distance < other.distance
                                      : turn_of(q, rank) < turn_of(q, q->tree->rank[other.city]);
}

static void consider(query *q, int city) {
    const double *point = q->tree->points + 3 * city;
    if (city == q->from || !reaches(q, point, point)) return;
    const aco_tsp *tsp = q->tree->tsp;
    const double distance =
        aco_metric_distance(tsp->metric, tsp->values + 3 * q->from, tsp->values + 3 * city);
    const int rank = q->tree->rank[city];
    if (q->found < q->count) q->found++;
    else if (!is_before(q, distance, rank, q->nearest[q->count - 1])) return;
    int at = q->found - 1;
    for (; at > 0 && is_before(q, distance, rank, q->nearest[at - 1]); at--)
        q->nearest[at] = q->nearest[at - 1];
    q->nearest[at] = (aco_neighbour){distance, city};
}

/* No city in a box is nearer, or of a nearer rank. */
typedef struct {
    double distance;
    int rank;
} bound;

static inline bound bound_of(const query *q, const aco_node *box) {
    const double *point = q->tree->points + 3 * q->from;
    const int rank = q->tree->rank[q->from];
    double corner[3];
    for (int axis = 0; axis < 3; axis++)
        corner[axis] = aco_clamp(point[axis], box->low[axis], box->high[axis]);
    return (bound){aco_metric_bound(q->tree->tsp->metric, point, corner),
                   (int)aco_clamp(rank, box->lowest_rank, box->highest_rank)};
}

static void visit(query *q, int index, bound least) {
    const aco_node *box = &q->tree->nodes[index];
    if ((q->found == q->count &&
         !is_before(q, least.distance, least.rank, q->nearest[q->count - 1])) ||
        box->hidden == box->end - box->begin || !reaches(q, box->low, box->high))
        return;
    if (aco_is_leaf(box)) {
        for (int i = box->begin; i < box->end; i++)
            if (!box->hidden || !q->tree->hidden[q->tree->city[i]]) consider(q, q->tree->city[i]);
        return;
    }
    const bound left = bound_of(q, box + index), right = bound_of(q, box + index + 1);
    const bool right_first = right.distance != left.distance
                                 ? right.distance < left.distance
                                 : turn_of(q, right.rank) < turn_of(q, left.rank);
    visit(q, 2 * index + right_first, right_first ? right : left);
    visit(q, 2 * index + !right_first, right_first ? left : right);
}

int aco_tree_leaf(const aco_tree *tree, int city) {
    int index = 1;
    while (!aco_is_leaf(&tree->nodes[index]))
        index = 2 * index + (tree->place[city] >= tree->nodes[2 * index].end);
    return index;
}

void aco_tree_hide(aco_tree *tree, int city, bool hidden) {
    if (tree->hidden[city] == hidden) return;
    tree->hidden[city] = hidden;
    for (int index = aco_tree_leaf(tree, city); index; index /= 2)
        tree->nodes[index].hidden += hidden ? 1 : -1;
}

double aco_tree_gap(const aco_tree *tree, int index, int from) {
    return bound_of(&(query){.tree = tree, .from = from}, &tree->nodes[index]).distance;
}

bool aco_tree_is_in(const aco_tree *tree, int from, int quadrant, int city) {
    const query q = {.tree = tree, .from = from, .quadrant = quadrant};
    return reaches(&q, tree->points + 3 * city, tree->points + 3 * city);
}

int aco_tree_nearest(const aco_tree *tree, int from, int quadrant, int count,
                     aco_neighbour *nearest) {
    query q = {tree, from, quadrant, count, 0, nearest};
    if (count) visit(&q, 1, (bound){0});
    return q.found;
}
