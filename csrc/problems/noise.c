#include "noise.h"

#include "base/memory.h"
#include "base/variates.h"

static double mean_of(const aco_arc_noise *noise) {
    const double *values = noise->values;
    double mean = 0;
    switch (noise->kind) {
    case ACO_UNIFORM: return (values[0] + values[1]) / 2;
    case ACO_NORMAL: return values[0];
    case ACO_GAMMA: return values[0] * values[1];
    case ACO_DISCRETE:
        for (int i = 0; i < noise->count; i += 2) mean += values[i] * values[i + 1];
    }
    return mean;
}

double aco_noise_draw(const aco_arc_noise *noise, aco_stream *stream) {
    const double *values = noise->values;
    if (noise->kind == ACO_UNIFORM)
        return values[0] + (values[1] - values[0]) * aco_uniform(stream);
    if (noise->kind == ACO_NORMAL) return values[0] + values[1] * aco_normal(stream);
    if (noise->kind == ACO_GAMMA) return values[1] * aco_gamma(stream, values[0]);
    double left = aco_uniform(stream);
    int i = 0;
    while (i + 2 < noise->count && (left -= values[i + 1]) >= 0) i += 2;
    return values[i];
}

/* ---- The table ---- */

/* The link that leads to the arc, or else the -1 that ends its bucket. There must be buckets. */
static int *link_to(const aco_noises *noises, int tail, int head) {
    const uint64_t arc = (uint64_t)(tail + 1) << 32 | (uint64_t)(head + 1);
    const uint64_t mixed = arc * UINT64_C(0x9e3779b97f4a7c15);
    const uint64_t hash = (mixed ^ mixed >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 32;
    int *link = &noises->buckets[hash & (uint64_t)(noises->capacity - 1)];
    while (*link >= 0 && (noises->list[*link].tail != tail || noises->list[*link].head != head))
        link = &noises->list[*link].next;
    return link;
}

static void link_in(aco_noises *noises, int place) {
    aco_arc_noise *noise = &noises->list[place];
    noise->next = -1;
    *link_to(noises, noise->tail, noise->head) = place;
}

static void link_all(aco_noises *noises) {
    for (int i = 0; i < noises->capacity; i++) noises->buckets[i] = -1;
    for (int i = 0; i < noises->count; i++) link_in(noises, i);
}

static bool reserve(aco_noises *noises, int count) {
    int64_t capacity = noises->capacity ? noises->capacity : 1;
    if (count <= noises->capacity) return true;
    while (capacity < count) capacity *= 2;
    if (capacity > INT32_MAX ||
        !(ACO_RESIZE(noises->list, capacity) && ACO_RESIZE(noises->buckets, capacity)))
        return false;
    noises->capacity = (int)capacity;
    link_all(noises);
    return true;
}

/* The last of the list fills the gap. */
static void take_out(aco_noises *noises, int tail, int head) {
    int *link = noises->count ? link_to(noises, tail, head) : NULL;
    if (!link || *link < 0) return;
    const int place = *link;
    const aco_arc_noise *last = &noises->list[--noises->count];
    free(noises->list[place].values);
    *link = noises->list[place].next;
    if (place == noises->count) return;
    *link_to(noises, last->tail, last->head) = place;
    noises->list[place] = *last;
}

bool aco_noises_set(aco_noises *noises, int tail, int head, const aco_noise *noise) {
    double *values = NULL;
    if (noise && !(reserve(noises, noises->count + 1) && ACO_NEW(values, noise->count)))
        return false;
    take_out(noises, tail, head);
    if (!noise) return true;
    ACO_COPY(values, noise->values, noise->count);
    aco_arc_noise *added = &noises->list[noises->count];
    *added =
        (aco_arc_noise){tail, head, noise->kind, noise->correlated, noise->count, values, 0, -1};
    added->mean = mean_of(added);
    link_in(noises, noises->count++);
    return true;
}

void aco_noises_clear(aco_noises *noises) {
    for (int i = 0; i < noises->count; i++) free(noises->list[i].values);
    free(noises->list);
    free(noises->buckets);
}

const aco_arc_noise *aco_noises_find(const aco_noises *noises, int tail, int head) {
    if (!noises->count) return NULL;
    if (!aco_noises_single_out(noises)) return noises->list;
    int place = *link_to(noises, tail, head);
    if (place < 0) place = *link_to(noises, -1, -1);
    return place < 0 ? NULL : &noises->list[place];
}

/* ---- Saving ---- */

static int by_arc(const void *left, const void *right) {
    const aco_arc_noise *a = left, *b = right;
    return a->tail != b->tail ? a->tail - b->tail : a->head - b->head;
}

static void transfer_noise(aco_arc_noise *noise, int vertices, aco_archive *archive) {
    int kind = (int)noise->kind;
    aco_archive_int(archive, &noise->tail, -1, vertices - 1);
    aco_archive_int(archive, &noise->head, -1, vertices - 1);
    aco_archive_int(archive, &kind, ACO_UNIFORM, ACO_DISCRETE);
    aco_archive_flag(archive, &noise->correlated);
    aco_archive_count(archive, &noise->count, sizeof(double));
    if (!(aco_archive_require(archive, noise->count > 0 && noise->count % 2 == 0) &&
          aco_archive_allocated(archive, noise->values || ACO_NEW(noise->values, noise->count))))
        return;
    aco_archive_reals(archive, noise->values, noise->count, -ACO_MOST_NOISE, ACO_MOST_NOISE);
    noise->kind = (aco_noise_kind)kind;
    noise->mean = mean_of(noise);
    aco_archive_require(archive, noise->mean > -1 && (kind != ACO_GAMMA || noise->values[0] > 0));
}

void aco_noises_transfer(aco_noises *noises, int vertices, aco_archive *archive) {
    int count = noises->count;
    aco_archive_count(archive, &count, 4 * sizeof(int32_t));
    if (!count || !aco_archive_allocated(archive, reserve(noises, count))) return;
    if (archive->loading) memset(noises->list, 0, (size_t)count * sizeof *noises->list);
    else qsort(noises->list, (size_t)count, sizeof *noises->list, by_arc);
    noises->count = count;
    for (int i = 0; i < count; i++) {
        transfer_noise(&noises->list[i], vertices, archive);
        aco_archive_require(archive, !i || by_arc(&noises->list[i - 1], &noises->list[i]) < 0);
    }
    link_all(noises);
}
