/* Sharing by joins: an ant ends at the first other vertex that holds a complete path. Each vertex
 * keeps only its first arc, so the paths form a tree, and a path gains whatever its rest does. */
#include "base/memory.h"
#include "sharing.h"

enum { UNKNOWN = -1, CLIMBING = -2 }; /* in place of a link's length, while costs are summed */

static int next_vertex(const aco_sharing *sharing, int v) {
    return sharing->mmas.head[sharing->links[v].arc];
}

static void extend(aco_sharing *sharing, int v) {
    aco_link *link = &sharing->links[v];
    aco_path *best = sharing->mmas.best;
    const int next = next_vertex(sharing, v);
    const double weight = sharing->mmas.weight[link->arc];
    link->length = sharing->links[next].length + 1;
    link->magnitude = sharing->links[next].magnitude + fabs(weight);
    best[v].cost = aco_cost_of(best[next].cost.value + weight, link->magnitude, link->length);
}

/* Gives every path its length and cost. False, with the work half done, if links form a cycle. */
static bool sum_paths(aco_sharing *sharing) {
    aco_link *links = sharing->links;
    const int n = sharing->mmas.vertices;
    for (int v = 1; v < n; v++) {
        links[v].length = links[v].arc < 0 ? 0 : UNKNOWN;
        if (links[v].arc < 0) sharing->mmas.best[v].cost = ACO_NO_COST;
    }
    for (int v = 1; v < n; v++) {
        int count = 0, at = v;
        for (; links[at].length == UNKNOWN; at = next_vertex(sharing, at)) {
            links[at].length = CLIMBING;
            sharing->stack[count++] = at;
        }
        if (links[at].length == CLIMBING) return false;
        while (count) extend(sharing, sharing->stack[--count]);
    }
    return true;
}

/* ---- Taking offers ---- */

/* Each vertex with an offer trades arcs with it, so that doing it twice undoes it. */
static bool trade_arcs(aco_sharing *sharing) {
    bool any = false;
    for (int v = 1; v < sharing->mmas.vertices; v++) {
        aco_offer *offer = &sharing->offers[v].cheapest;
        if (!offer->length) continue;
        const int arc = sharing->links[v].arc;
        sharing->links[v].arc = offer->arc;
        offer->arc = arc;
        any = true;
    }
    return any;
}

/* Of that arc and the path after it. Infinite if it passes through `avoided`. */
static aco_cost cost_by(const aco_sharing *sharing, int arc, int avoided) {
    double value = 0, magnitude = 0;
    for (int length = 1;; length++, arc = sharing->links[sharing->mmas.head[arc]].arc) {
        value += sharing->mmas.weight[arc];
        magnitude += fabs(sharing->mmas.weight[arc]);
        if (sharing->mmas.head[arc] == avoided) return ACO_NO_COST;
        if (sharing->mmas.head[arc] == 0) return aco_cost_of(value, magnitude, length);
    }
}

/* Along a negative cycle the cheapest offers can lead in a circle. The quickest cannot, so vertices
 * with no path take those. Then each in turn takes its cheapest, if that shortens its path. */
static void take_offers_in_turn(aco_sharing *sharing) {
    const aco_offers *offers = sharing->offers;
    aco_link *links = sharing->links;
    sum_paths(sharing);
    for (int v = 1; v < sharing->mmas.vertices; v++)
        if (offers[v].cheapest.length && !aco_sharing_is_complete(sharing, v))
            links[v].arc = offers[v].quickest_arc;
    for (int v = 1; v < sharing->mmas.vertices; v++)
        if (offers[v].cheapest.length && aco_shorter(cost_by(sharing, offers[v].cheapest.arc, v),
                                                     cost_by(sharing, links[v].arc, v)))
            links[v].arc = offers[v].cheapest.arc;
    sum_paths(sharing);
}

static bool take_offers(aco_sharing *sharing, bool *updated) {
    if (!trade_arcs(sharing)) return true;
    if (!sum_paths(sharing)) {
        trade_arcs(sharing);
        take_offers_in_turn(sharing);
    }
    for (int v = 1; v < sharing->mmas.vertices; v++) sharing->offers[v].cheapest.length = 0;
    return *updated = true;
}

/* ---- Reading ---- */

static int solution(const aco_colony *colony, int vertex, int *vertices, int capacity) {
    const aco_sharing *sharing = (const aco_sharing *)colony;
    const int length = sharing->links[vertex].length, count = length || !vertex ? length + 1 : 0;
    for (int i = 0; i < count && i < capacity; i++)
        vertices[i] = i ? next_vertex(sharing, vertices[i - 1]) : vertex;
    return count;
}

static aco_path_start path_start(const aco_colony *colony, int vertex) {
    const aco_mmas *mmas = (const aco_mmas *)colony;
    const int arc = ((const aco_sharing *)colony)->links[vertex].arc;
    if (arc < 0) return (aco_path_start){.head = -1};
    return (aco_path_start){mmas->head[arc], mmas->best[vertex].cost.value, mmas->tau[arc]};
}

/* ---- Changes ---- */

static void reevaluate(aco_colony *colony) { sum_paths((aco_sharing *)colony); }

static bool reserve(aco_colony *colony, int vertices, int arcs) {
    aco_sharing *sharing = (aco_sharing *)colony;
    return aco_sharing_reserve(colony, vertices, arcs) && ACO_RESIZE(sharing->links, vertices) &&
           ACO_RESIZE(sharing->stack, vertices);
}

static void forget_dead_ends(aco_sharing *sharing) {
    for (int v = 1; v < sharing->mmas.vertices; v++) {
        int at = v;
        while (sharing->links[at].arc >= 0) at = next_vertex(sharing, at);
        if (at != 0) sharing->links[v].arc = -1;
    }
}

static void reshaped(aco_colony *colony, aco_reshaping change) {
    aco_sharing *sharing = (aco_sharing *)colony;
    aco_link *links = sharing->links;
    aco_mmas_reshaped(colony, change);
    const int n = sharing->mmas.vertices;
    if (!change.arcs) links[n - 1] = (aco_link){.arc = -1};
    const bool cut = change.arcs < 0 && links[change.tail].arc == change.arc;
    if (cut) links[change.tail].arc = -1;
    for (int v = 1; v < n; v++) links[v].arc += links[v].arc >= change.arc ? change.arcs : 0;
    if (cut) forget_dead_ends(sharing);
}

static void transfer(aco_colony *colony, aco_archive *archive) {
    aco_sharing *sharing = (aco_sharing *)colony;
    const aco_mmas *mmas = &sharing->mmas;
    aco_archive_reals(archive, mmas->tau, mmas->first[mmas->vertices], 0, 1e200);
    for (int v = 1; v < mmas->vertices; v++) {
        int *arc = &sharing->links[v].arc;
        aco_archive_int(archive, arc, -1, mmas->first[v + 1] - 1);
        aco_archive_require(archive, *arc < 0 || *arc >= mmas->first[v]);
    }
    if (archive->loading) aco_archive_require(archive, sum_paths(sharing));
    aco_sharing_transfer_streams(sharing, archive);
}

static aco_colony *new_colony(aco_world *world, const aco_settings *settings) {
    const int n = world->problem->vertices;
    aco_sharing *sharing = aco_sharing_new(world, settings);
    if (!sharing) return NULL;
    sharing->take_offers = take_offers;
    sharing->mmas.type.reevaluate = reevaluate;
    sharing->mmas.type.solution = solution;
    sharing->mmas.type.path_start = path_start;
    sharing->mmas.type.reserve = reserve;
    sharing->mmas.type.reshaped = reshaped;
    sharing->mmas.type.transfer = transfer;
    if (!(ACO_NEW(sharing->links, n) && ACO_NEW(sharing->stack, n))) {
        sharing->mmas.type.free(&sharing->mmas.colony);
        return NULL;
    }
    for (int v = 0; v < n; v++) sharing->links[v].arc = -1;
    return &sharing->mmas.colony;
}

const aco_rule aco_joins = {
    .traits = {.name = "joins",
               .parameters = ACO_MMAS_PARAMETERS,
               .all_paths = true,
               .negative_weights = true,
               .plain_costs = true},
    .new_colony = new_colony,
};
