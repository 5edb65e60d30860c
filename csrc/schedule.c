#include "schedule.h"

#include "memory.h"

bool aco_schedule_set(aco_schedule *schedule, int64_t period, int sets, const int *ends,
                      aco_arcs arcs, int64_t iteration) {
    aco_schedule fresh = {.sets = sets, .period = period, .due = iteration};
    if (!(ACO_NEW(fresh.changes, arcs.count) && ACO_NEW(fresh.ends, sets))) {
        aco_schedule_clear(&fresh);
        return false;
    }
    for (int i = 0; i < sets; i++) fresh.ends[i] = ends[i];
    for (int a = 0; a < arcs.count; a++) {
        fresh.changes[a] = (aco_change){arcs.tail[a], arcs.head[a], arcs.weight[a]};
        fresh.negative |= arcs.weight[a] < 0;
    }
    aco_schedule_clear(schedule);
    *schedule = fresh;
    return true;
}

void aco_schedule_clear(aco_schedule *schedule) {
    free(schedule->changes);
    free(schedule->ends);
}
