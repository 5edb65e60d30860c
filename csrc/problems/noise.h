/* The noise on a problem's arcs: one kind for all, and others for single arcs. */
#ifndef ACO_NOISE_H
#define ACO_NOISE_H

#include "base/random.h"

typedef struct {
    int tail, head; /* both -1 for all arcs */
    aco_noise_kind kind;
    bool correlated;
    int count;
    double *values; /* as in aco_noise */
    double mean;
    int next; /* in its bucket, or -1 */
} aco_arc_noise;

/* A hash table with chains, so that arcs can be given their noise in any order. */
typedef struct {
    aco_arc_noise *list; /* in no order, but saved by rising tail and head */
    int *buckets;        /* the first of each in the list, or -1 */
    int count, capacity; /* the capacity of both arrays is 0 or a power of two */
} aco_noises;

/* NULL takes away what that arc has of its own. False without memory, changing nothing. */
bool aco_noises_set(aco_noises *noises, int tail, int head, const aco_noise *noise);
void aco_noises_clear(aco_noises *noises);
/* The arc's own, or else that of all arcs, or NULL. */
const aco_arc_noise *aco_noises_find(const aco_noises *noises, int tail, int head);
/* Whether some arc has a noise of its own. */
static inline bool aco_noises_single_out(const aco_noises *noises) {
    return noises->count > 1 || (noises->count && noises->list->tail >= 0);
}
double aco_noise_draw(const aco_arc_noise *noise, aco_stream *stream);
/* Loads into an empty list. */
void aco_noises_transfer(aco_noises *noises, int vertices, aco_archive *archive);

#endif
