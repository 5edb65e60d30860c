/* MT19937 streams. A stream gives the same numbers as NumPy's
 * Generator(MT19937(SeedSequence(seed, spawn_key=(family, index)))).random(). */
#ifndef ACO_RANDOM_H
#define ACO_RANDOM_H

#include "archive.h"

enum { ACO_MT_WORDS = 624, ACO_MT_DRAWS = ACO_MT_WORDS / 2, ACO_STREAM_BYTES = 4 * ACO_MT_WORDS };

struct aco_stream {
    int next;
    double draws[ACO_MT_DRAWS];
    uint32_t state[ACO_MT_WORDS];
};

void aco_stream_seed(aco_stream *stream, uint64_t seed, uint32_t family, uint32_t index);
/* Makes the next draws, with vector instructions where the processor has them. */
void aco_stream_refill(aco_stream *stream);
/* The same draws on any processor. */
void aco_stream_refill_portable(aco_stream *stream);
/* Once saved, it takes a little over ACO_STREAM_BYTES. */
void aco_stream_transfer(aco_stream *stream, aco_archive *archive);

/* Uniform on [0, 1), with 53 bits. */
static inline double aco_uniform(aco_stream *stream) {
    if (stream->next == ACO_MT_DRAWS) aco_stream_refill(stream);
    return stream->draws[stream->next++];
}

#endif
