#include "base/memory.h"
#include "rules/rule.h"
#include "sim.h"

void aco_sim_record_course(aco_sim *sim) {
    sim->course.recording = true;
    sim->course.began = aco_now();
}

aco_recording aco_sim_course(const aco_sim *sim) {
    return (aco_recording){sim->course.milestones, sim->course.count, sim->course.last_ants};
}

/* ---- Milestones ---- */

bool aco_course_reserve(aco_sim *sim) {
    aco_course *course = &sim->course;
    double distance;
    if (aco_sim_distance(sim, 0, &distance) == ACO_NO_MEMORY) return false;
    if (course->count < course->capacity) return true;
    const int64_t capacity = 2 * course->capacity + 16;
    if (!ACO_RESIZE(course->milestones, capacity)) return false;
    course->capacity = capacity;
    return true;
}

static double distance_or_nan(aco_sim *sim, int vertex) {
    double distance;
    return aco_sim_distance(sim, vertex, &distance) ? NAN : distance;
}

/* Vertices that are known to have no path are left out. */
static void add_up_all_paths(aco_sim *sim, aco_milestone *milestone) {
    milestone->optimum = distance_or_nan(sim, 0);
    for (int v = 1; v < sim->world.problem->vertices; v++) {
        const double distance = distance_or_nan(sim, v);
        if (distance == INFINITY) continue;
        milestone->cost += aco_sim_cost(sim, v);
        milestone->optimum += distance;
    }
}

void aco_course_note(aco_sim *sim, int64_t ants, bool updated) {
    aco_course *course = &sim->course;
    const aco_milestone *last = course->count ? &course->milestones[course->count - 1] : NULL;
    const int vertex = aco_sim_followed_vertex(sim);
    course->last_ants = ants;
    if (vertex < 0 && last && !(updated || sim->changed || sim->world.costing.special)) return;

    aco_milestone next = {.iteration = sim->world.counters.iteration,
                          .evaluations = sim->world.counters.evaluations,
                          .ants = ants,
                          .changed = last && sim->changed,
                          .new_measures = course->new_measures};
    if (vertex < 0) add_up_all_paths(sim, &next);
    else next.cost = aco_sim_cost(sim, vertex);
    if (last && !next.changed && next.cost == last->cost) return;

    const bool by_function = sim->world.costing.function;
    if (vertex >= 0) next.optimum = distance_or_nan(sim, vertex);
    next.seconds = aco_now() - course->began;
    next.fingerprint = course->of_costs + course->of_others + by_function;
    next.altered = course->of_costs || by_function;
    course->milestones[course->count++] = next;
    course->new_measures = false;
}

/* ---- The fingerprint ---- */

enum { WEIGHT = 1, NOISE, PLACE, VERTEX }; /* the kinds of term */

static uint64_t mix(uint64_t hash, double value) {
    uint64_t bits;
    value += 0.0; /* which makes -0 into 0 */
    memcpy(&bits, &value, sizeof bits);
    for (int round = 0; round < 2; round++, bits = 0) {
        hash = (hash ^ bits) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    return hash;
}

static uint64_t of_arc(const aco_problem *problem, int kind, int tail, int head) {
    const bool turned = problem->symmetric && tail > head;
    return mix(mix((uint64_t)kind, turned ? head : tail), turned ? tail : head);
}

void aco_course_weight(aco_sim *sim, int sign, int tail, int head, double weight) {
    if (!sim->course.recording) return;
    const uint64_t term = mix(of_arc(sim->world.problem, WEIGHT, tail, head), weight);
    sim->course.of_costs += (uint64_t)sign * term;
}

void aco_course_noise(aco_sim *sim, int sign, int tail, int head) {
    if (!sim->course.recording) return;
    const aco_arc_noise *noise = aco_problem_noise(sim->world.problem, tail, head);
    if (!noise || (noise->tail < 0) != (tail < 0)) return;
    uint64_t term = of_arc(sim->world.problem, NOISE, tail, head);
    term = mix(mix(term, noise->kind), noise->correlated);
    for (int i = 0; i < noise->count; i++) term = mix(term, noise->values[i]);
    *(noise->mean ? &sim->course.of_costs : &sim->course.of_others) += (uint64_t)sign * term;
}

void aco_course_places(aco_sim *sim, int sign, aco_moves moves) {
    for (int i = 0; sim->course.recording && i < moves.count; i++) {
        const double *point = aco_sim_points(sim) + 3 * moves.vertex[i];
        const uint64_t place = mix(mix(mix(PLACE, point[0]), point[1]), point[2]);
        const uint64_t taken = mix(place, moves.vertex[i]);
        /* Cities that only swap places leave the optimum of a closed tour as it was. */
        sim->course.of_costs += (uint64_t)sign * (sim->world.problem->closed ? place : taken);
        sim->course.of_others += (uint64_t)sign * taken;
    }
}

void aco_course_vertex(aco_sim *sim) {
    sim->course.of_others += mix(VERTEX, sim->world.problem->vertices);
}
