/* `weights` and `cities` are the benchmark of Mavrovouniotis, Yang, Van, Li and Polycarpou (2020),
 * and `relabel` that of Mavrovouniotis, Yang and Yao (2012). */
#include "environment.h"

#include "base/memory.h"
#include "base/variates.h"
#include "world.h"

static const double SPREAD = 0.2; /* of a changed weight, relative to the original */

void aco_environment_free(aco_environment *environment) {
    if (!environment) return;
    free(environment->base);
    free(environment->spares);
    free(environment->chosen);
    free(environment->partners);
    free(environment->points);
    free(environment);
}

static aco_environment *new_environment(aco_environment_kind kind, const aco_problem *problem) {
    const int n = problem->vertices;
    aco_environment *made;
    if (!ACO_NEW(made, 1)) return NULL;
    if (kind == ACO_WEIGHTS ? !ACO_NEW(made->base, problem->arcs)
                            : !(ACO_NEW(made->chosen, n) && ACO_NEW(made->partners, n) &&
                                ACO_NEW(made->points, 3 * n) && ACO_NEW(made->spares, 3 * n))) {
        aco_environment_free(made);
        return NULL;
    }
    made->kind = kind;
    return made;
}

/* ---- Weights ---- */

static double changed_weight(aco_environment *environment, double base) {
    const double noise = SPREAD * base * aco_normal(&environment->stream);
    const bool keeps_sign = base < 0 ? base + noise < 0 : base + noise > 0;
    const double weight = keeps_sign ? base + noise : base - noise;
    const bool whole = environment->rounds && base == floor(base);
    return aco_clamp(whole ? floor(weight) : weight, -ACO_MOST_WEIGHT, ACO_MOST_WEIGHT);
}

/* Each direction of an edge is drawn, and sets both. A closed arc stays closed, after the same
 * draws, so that the changes do not depend on what a script closes. */
aco_status aco_environment_reweigh(aco_environment *environment, aco_problem *problem,
                                   double least) {
    const double m = environment->magnitude, share = problem->symmetric ? 1 - (1 - m) * (1 - m) : m;
    aco_status status = ACO_OK;
    bool changed;
    int *heads;
    if (!ACO_NEW(heads, problem->vertices)) return ACO_NO_MEMORY;
    const double *base = environment->base;
    for (int tail = 0; !status && tail < problem->vertices; tail++) {
        const int count = problem->type->heads(problem, tail, heads);
        for (int i = 0; !status && i < count; i++) {
            if ((problem->symmetric && heads[i] < tail) ||
                aco_uniform(&environment->stream) >= share)
                continue;
            const double weight = changed_weight(environment, base[i]);
            if (problem->type->weight(problem, tail, heads[i]) < INFINITY && weight >= least)
                status = aco_problem_set_weight(problem, tail, heads[i], weight, &changed);
        }
        base += count;
    }
    free(heads);
    return status;
}

/* An environment that follows another keeps its base, or weights would drift. The benchmark rounds
 * the distances of tours; the small weights of many graphs would suffer from that. */
static bool take_base(aco_environment *fresh, const aco_problem *problem, const double *earlier) {
    int *heads;
    if (!ACO_NEW(heads, problem->vertices)) return false;
    fresh->rounds = problem->complete;
    int64_t arc = 0;
    for (int tail = 0; tail < problem->vertices; tail++)
        for (int i = 0, count = problem->type->heads(problem, tail, heads); i < count; i++, arc++) {
            fresh->base[arc] =
                earlier ? earlier[arc] : problem->type->weight(problem, tail, heads[i]);
            fresh->rounds &= fresh->base[arc] == floor(fresh->base[arc]);
        }
    free(heads);
    return true;
}

void aco_environment_rebase(aco_environment *environment, const aco_problem *problem, int tail,
                            int head) {
    if (!environment || !environment->base) return;
    const double weight = problem->type->weight(problem, tail, head);
    environment->base[problem->type->arc_id(problem, tail, head)] = weight;
    if (problem->symmetric) environment->base[problem->type->arc_id(problem, head, tail)] = weight;
}

bool aco_environment_reserve(aco_environment *environment, int arcs) {
    return !environment || ACO_RESIZE(environment->base, arcs);
}

void aco_environment_reshaped(aco_environment *environment, const aco_problem *problem,
                              aco_reshaping change) {
    if (!environment) return;
    const int arcs_before = (int)problem->arcs - change.arcs;
    aco_splice_real(environment->base, arcs_before, change.arc, change.arcs, change.weight);
}

/* ---- Cities ---- */

/* Puts `count` of the numbers below n at the front, each choice and order as likely as any. */
static void choose(aco_stream *stream, int *numbers, int n, int count) {
    for (int i = 0; i < n; i++) numbers[i] = i;
    for (int i = 0; i < count; i++) {
        const int other = i + aco_below(stream, n - i), number = numbers[other];
        numbers[other] = numbers[i];
        numbers[i] = number;
    }
}

aco_moves aco_environment_moves(aco_environment *environment, const aco_problem *problem) {
    const int n = problem->vertices, count = (int)(environment->magnitude * n + 1e-9);
    const bool trading = environment->kind == ACO_CITIES;
    const int *chosen = environment->chosen, *partners = environment->partners;
    const double *points = problem->points;
    choose(&environment->stream, environment->chosen, n, count);
    choose(&environment->stream, environment->partners, trading ? n : count, count);
    for (int i = 0; i < count; i++) {
        double *spare = environment->spares + 3 * partners[i];
        ACO_COPY(environment->points + 3 * i, trading ? spare : points + 3 * chosen[partners[i]],
                 3);
        if (trading) ACO_COPY(spare, points + 3 * chosen[i], 3);
    }
    return (aco_moves){count, chosen, environment->points, trading};
}

/* Uniformly, in the box around the cities. */
static void scatter_spares(aco_environment *environment, const double *points, int n) {
    for (int axis = 0; axis < 3; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (int i = axis; i < 3 * n; i += 3) {
            low = aco_min(low, points[i]);
            high = aco_max(high, points[i]);
        }
        for (int i = axis; i < 3 * n; i += 3)
            environment->spares[i] = low + (high - low) * aco_uniform(&environment->stream);
    }
}

/* ---- Either ---- */

aco_environment *aco_environment_new(aco_environment_kind kind, const aco_problem *problem,
                                     const aco_environment *earlier, uint64_t seed) {
    aco_environment *fresh = new_environment(kind, problem);
    if (!fresh ||
        (kind == ACO_WEIGHTS && !take_base(fresh, problem, earlier ? earlier->base : NULL))) {
        aco_environment_free(fresh);
        return NULL;
    }
    aco_stream_seed(&fresh->stream, seed, ACO_ENVIRONMENT_FAMILY, 0);
    if (kind == ACO_CITIES) scatter_spares(fresh, problem->points, problem->vertices);
    return fresh;
}

void aco_environment_transfer(aco_environment **slot, const aco_problem *problem,
                              aco_archive *archive) {
    int kind = *slot ? (int)(*slot)->kind : ACO_STATIC;
    aco_archive_int(archive, &kind, ACO_STATIC,
                    problem->points             ? ACO_RELABEL
                    : problem->type->set_weight ? ACO_WEIGHTS
                                                : ACO_STATIC);
    if (kind == ACO_STATIC) return;
    if (!*slot) *slot = new_environment((aco_environment_kind)kind, problem);
    aco_environment *environment = *slot;
    if (!aco_archive_allocated(archive, environment)) return;
    aco_archive_real(archive, &environment->magnitude, 0, 1);
    aco_archive_int64(archive, &environment->period, 1, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &environment->due, 0, ACO_MOST_COUNTED);
    aco_archive_flag(archive, &environment->rounds);
    for (int64_t a = 0; kind == ACO_WEIGHTS && a < problem->arcs; a++)
        aco_archive_weight(archive, &environment->base[a], -ACO_MOST_WEIGHT);
    aco_stream_transfer(&environment->stream, archive);
    if (kind == ACO_CITIES)
        aco_archive_reals(archive, environment->spares, 3 * problem->vertices, -ACO_MOST_COORDINATE,
                          ACO_MOST_COORDINATE);
}
