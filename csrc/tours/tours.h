/* The construction of tours. A closed tour lists its first city again at its end. */
#ifndef ACO_TOURS_H
#define ACO_TOURS_H

#include "local_search.h"
#include "search/search.h"

/* The state of ants that edit a shared tour: see editing.h. */
typedef struct {
    aco_ring shared;     /* that the last ants started from */
    bool loaded;         /* it is still the colony's tour, and no city is unsettled */
    bool *unsettled;     /* by city: local search has yet to look at it */
    int64_t stalled;     /* ants since the tour last gained */
    int64_t losses_left; /* ants that are still to be followed even if they lose */
    struct aco_edit_record *records;
    int record_count;
} aco_editing;

/* Scratch space for putting moved cities back into a tour: see moving.c. */
typedef struct {
    const aco_cities *cities;
    struct aco_tour_link *links; /* by a city's place in the tree, and then the joint */
    double *reach;               /* by node of the tree: the greatest of its cities' */
    int joint, last;             /* links: the one before the first city, and that of the last */
} aco_mending;

/* A search's `own`. */
typedef struct {
    const aco_cities *cities;
    aco_neighbourhood neighbourhood;
    bool *stale, any_stale; /* by city: its distances have changed since the last iteration */
    /* Every city starts stale, with makeshift neighbours, so that the search for the real ones is
     * part of the first iteration, which can be cut short. */
    bool provisional;
    aco_neighbour *nearest;
    int *next, *previous; /* the last iteration's best tour, if `guided` */
    bool guided;
    aco_editing editing; /* zeroed unless its ants edit */
    aco_mending mending; /* if the cities have coordinates */
} aco_tours;

/* A workspace's `own`. */
typedef struct {
    uint64_t *unvisited; /* the open cities, as a set */
    char padding[64];
    aco_improver improver;
    char more_padding[64];
} aco_tour_space;

static inline aco_tours *aco_tours_of(const aco_search *search) { return search->own; }

static inline aco_improver *aco_improver_of(const aco_workspace *space) {
    return &((aco_tour_space *)space->own)->improver;
}

/* Makes that tour the one that focused ants copy, and that local search starts beside. */
void aco_tours_guide_by(aco_tours *tours, const int *tour);

/* ---- ants.c ---- */

double aco_tours_walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                      const double *attraction, aco_solution *tour);
void aco_tours_walk_pair(const aco_search *search, aco_workspace *spaces, aco_stream *streams,
                         aco_solution *tours, double *sums);
int aco_tours_amend_choices(const aco_search *search, aco_workspace *space, int at, int *heads,
                            double *odds, int count);
void aco_tours_trace(const aco_search *search, aco_solution *tour);

/* ---- editing.c, greedy.c and merging.c. Those that return a bool are false without memory ---- */

bool aco_editing_init(aco_editing *editing, const aco_tsp *tsp);
void aco_editing_clear(aco_editing *editing);
extern const aco_iterating aco_editing_tours;
void aco_editing_transfer(aco_search *search, aco_archive *archive);
bool aco_greedy_tour(const aco_neighbourhood *hood, int *tour, aco_watch *watch);
bool aco_merge_tours(aco_improver *improver, int *tour, const int *other);

/* ---- moving.c ---- */

bool aco_mending_init(aco_mending *mending, const aco_cities *cities); /* false without memory */
void aco_mending_clear(aco_mending *mending);
void aco_tours_moved(aco_search *search, aco_moves moves);

/* ---- candidates.c: which edges of a tour have trails ---- */

bool aco_candidates_lay_out(aco_search *search);
/* Brings the candidates of stale cities up to date, as far as any `watch` allows. */
aco_status aco_candidates_update(aco_search *search, aco_watch *watch);
aco_status aco_candidates_renew(aco_search *search); /* to the end */
/* An edge that has no arc takes over the weakest of those that its tail lends. */
void aco_candidates_lend(aco_search *search, int tail, int head);
/* From now on the edge always has an arc. No pheromone changes. */
aco_status aco_candidates_keep(aco_search *search, int tail, int head);
void aco_candidates_transfer(aco_search *search, aco_archive *archive);

#endif
