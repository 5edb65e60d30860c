/* A function that is marked ACO_VECTORISED is compiled twice, and uses AVX2 where the processor has
 * it. The compiler reorders no sum, so both versions give the same numbers. */
#ifndef ACO_VECTOR_H
#define ACO_VECTOR_H

#include <stdlib.h> /* which tells whether the C library can choose a version */

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__)
#define ACO_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define ACO_VECTORISED
#endif

#endif
