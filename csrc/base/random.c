#include "random.h"

/* ---- SeedSequence. Calling NumPy's would more than double the start-up time of `aco`. ---- */

enum { POOL_WORDS = 4, ENTROPY_WORDS = 6 };

static uint32_t scramble(uint32_t value, uint32_t *key, uint32_t multiplier) {
    value ^= *key;
    *key *= multiplier;
    value *= *key;
    return value ^ (value >> 16);
}

static uint32_t blend(uint32_t into, uint32_t from) {
    uint32_t result = 0xca01f9ddu * into - 0x4973f715u * from;
    return result ^ (result >> 16);
}

void aco_stream_seed(aco_stream *stream, uint64_t seed, uint32_t family, uint32_t index) {
    uint32_t words[ENTROPY_WORDS] = {(uint32_t)seed, (uint32_t)(seed >> 32), 0, 0, family, index};
    uint32_t key = 0x43b0d7e5u;
    for (int i = 0; i < POOL_WORDS; i++) words[i] = scramble(words[i], &key, 0x931e8875u);
    for (int from = 0; from < ENTROPY_WORDS; from++)
        for (int to = 0; to < POOL_WORDS; to++)
            if (to != from) words[to] = blend(words[to], scramble(words[from], &key, 0x931e8875u));

    key = 0x8b51f9ddu;
    for (int i = 0; i < ACO_MT_WORDS; i++)
        stream->state[i] = scramble(words[i % POOL_WORDS], &key, 0x58f38dedu);
    stream->state[0] = 0x80000000u; /* never all zero */
    stream->next = ACO_MT_DRAWS;
}

/* ---- MT19937 (Matsumoto and Nishimura 1998), in loops that a compiler can vectorise. ---- */

enum { N = ACO_MT_WORDS, M = 397 };

static inline uint32_t twist(uint32_t word, uint32_t next, uint32_t far) {
    uint32_t y = (word & 0x80000000u) | (next & 0x7fffffffu);
    return far ^ (y >> 1) ^ (-(y & 1) & 0x9908b0dfu);
}

static inline uint32_t temper(uint32_t y) {
    y ^= y >> 11;
    y ^= (y << 7) & 0x9d2c5680u;
    y ^= (y << 15) & 0xefc60000u;
    return y ^ (y >> 18);
}

/* NumPy starts at the last word of the seeded state, so every batch lags by one: it begins with
 * the `last` word of the state before. */
static inline __attribute__((always_inline)) void make_draws(aco_stream *stream, uint32_t last) {
    uint32_t words[N];
    words[0] = temper(last);
    for (int i = 1; i < N; i++) words[i] = temper(stream->state[i - 1]);
    for (int i = 0; i < N / 2; i++) {
        int32_t high = (int32_t)(words[2 * i] >> 5), low = (int32_t)(words[2 * i + 1] >> 6);
        stream->draws[i] = high * 0x1p-27 + low * 0x1p-53;
    }
}

static inline __attribute__((always_inline)) void refill(aco_stream *stream) {
    uint32_t *state = stream->state, last = state[N - 1];
    for (int i = 0; i < N - M; i++) state[i] = twist(state[i], state[i + 1], state[i + M]);
    for (int i = N - M; i < N - 1; i++) state[i] = twist(state[i], state[i + 1], state[i + M - N]);
    state[N - 1] = twist(state[N - 1], state[0], state[M - 1]);
    make_draws(stream, last);
    stream->next = 0;
}

void aco_stream_refill_portable(aco_stream *stream) { refill(stream); }

#ifdef __x86_64__
/* This is twice as fast as the baseline, and gives the same numbers. */
__attribute__((target("avx2"))) static void refill_avx2(aco_stream *stream) { refill(stream); }
#endif

void aco_stream_refill(aco_stream *stream) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        refill_avx2(stream);
        return;
    }
#endif
    aco_stream_refill_portable(stream);
}

/* The first draw of a batch is used at once, and the others follow from the state. */
void aco_stream_transfer(aco_stream *stream, aco_archive *archive) {
    aco_archive_int(archive, &stream->next, 1, ACO_MT_DRAWS);
    for (int i = 0; i < N; i++) aco_archive_word(archive, &stream->state[i]);
    if (archive->loading) make_draws(stream, 0);
}
