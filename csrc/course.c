#include "base/memory.h"
#include "rules/rule.h"
#include "sim.h"

void aco_sim_record_course(aco_sim *sim) {
    sim->course.recording = sim->world.problem->fingerprint.kept = true;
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

    const aco_fingerprint *sums = &sim->world.problem->fingerprint;
    const bool by_function = sim->world.costing.functions.replaces;
    if (vertex >= 0) next.optimum = distance_or_nan(sim, vertex);
    next.seconds = aco_now() - course->began;
    next.fingerprint = sums->of_costs + sums->of_others + by_function;
    next.altered = sums->of_costs || by_function;
    course->milestones[course->count++] = next;
    course->new_measures = false;
}
