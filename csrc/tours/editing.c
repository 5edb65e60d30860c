/* One iteration of ants that edit a shared tour. All start from the same tour, and their gains are
 * then taken over in a fixed order, so the threads cannot change the output. Only an iteration
 * that takes one over passes through all cities, to write the tour out and add up its length. */
#include "editing.h"

#include "base/memory.h"

enum { ANTS_PER_WATCH = 64, CITIES_PER_LOSS = 4 };

/* ---- Memory ---- */

bool aco_editing_init(aco_editing *editing, const aco_tsp *tsp) {
    return aco_ring_init(&editing->shared, tsp->cities + !tsp->closed) &&
           ACO_NEW(editing->unsettled, tsp->cities);
}

void aco_editing_clear(aco_editing *editing) {
    for (int i = 0; i < editing->record_count; i++) free(editing->records[i].changes);
    free(editing->records);
    free(editing->unsettled);
    aco_ring_clear(&editing->shared);
}

static bool ensure_records(aco_editing *editing, int count) {
    const int most_changes = (int)aco_min(editing->shared.size, 2 * ACO_MOST_PIECES);
    if (count > editing->record_count && !ACO_RESIZE(editing->records, count)) return false;
    for (; editing->record_count < count; editing->record_count++)
        if (!ACO_NEW(editing->records[editing->record_count].changes, most_changes)) return false;
    return true;
}

void aco_editing_transfer(aco_search *search, aco_archive *archive) {
    aco_editing *editing = &aco_tours_of(search)->editing;
    aco_archive_int64(archive, &editing->stalled, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &editing->losses_left, 0, search->trails.rows);
    for (int city = 0; city < search->trails.rows; city++)
        aco_archive_flag(archive, &editing->unsettled[city]);
}

/* ---- The shared tour ---- */

static void write_draft(aco_improver *improver, aco_solution *tour) {
    aco_draft_settle(&improver->draft, &improver->ring);
    aco_improver_unload(improver, &improver->ring, tour->answer);
}

static void close_up(const aco_search *search, aco_solution *tour) {
    const aco_tsp *tsp = &aco_tours_of(search)->cities->tsp;
    tour->length = tsp->cities - !tsp->closed;
    if (tsp->closed) tour->answer[tour->length] = tour->answer[0];
}

/* Once its cities are written. Returns whether it is the best so far. */
static bool complete(aco_search *search, aco_solution *tour) {
    close_up(search, tour);
    aco_search_cost(search, tour, NAN);
    return aco_keep_if_shorter(&search->stored[ACO_BEST], tour);
}

/* One that was cut short serves as the best, but is not built upon. */
static aco_status begin_tour(aco_search *search, bool *updated) {
    aco_tours *tours = aco_tours_of(search);
    aco_solution *tour = search->context.recent_best;
    aco_watch *watch = &search->colony.world->pool.watch;
    const bool cut_short = aco_watch_cut(watch);
    if (tour->length || (cut_short && search->context.best->length)) return ACO_OK;
    if (!aco_greedy_tour(&tours->neighbourhood, tour->answer, watch)) return ACO_NO_MEMORY;
    *updated |= complete(search, tour);
    if (cut_short) aco_forget(tour);
    memset(tours->editing.unsettled, true, (size_t)search->trails.rows);
    tours->editing.loaded = false;
    return ACO_OK;
}

/* Searches around the cities whose distances have changed. Returns whether that gave the best. */
static bool settle(aco_search *search) {
    aco_editing *editing = &aco_tours_of(search)->editing;
    aco_solution *tour = search->context.recent_best;
    aco_improver *improver = aco_improver_of(search->workspaces);
    aco_watch *watch = &search->colony.world->pool.watch;
    if (editing->loaded || aco_watch_cut(watch)) return false;
    const bool unsettled = memchr(editing->unsettled, true, (size_t)search->trails.rows);
    if (unsettled) {
        aco_improve_around(improver, tour->answer, editing->unsettled, watch);
        editing->stalled = 0;
    }
    aco_improver_load(improver, &editing->shared, tour->answer);
    editing->loaded = !aco_watch_cut(watch);
    return unsettled && complete(search, tour);
}

/* The shorter of the shared tour and that of the last restart takes what it can from the other.
 * From there, ants are followed for a while however they fare. */
static aco_status restart(aco_search *search, bool *updated) {
    aco_editing *editing = &aco_tours_of(search)->editing;
    aco_solution *tour = search->context.recent_best;
    aco_solution *last = &search->stored[search->stored_count - 1];
    if (last->length) {
        aco_solution *shorter = aco_shorter(last->cost, tour->cost) ? last : tour;
        const aco_solution *other = shorter == tour ? last : tour;
        if (!aco_merge_tours(aco_improver_of(search->workspaces), shorter->answer, other->answer))
            return ACO_NO_MEMORY;
        *updated |= complete(search, shorter);
        if (shorter == last) aco_copy_solution(tour, last);
        editing->loaded = false;
    }
    aco_copy_solution(last, tour);
    editing->stalled = 0;
    editing->losses_left = search->trails.rows / CITIES_PER_LOSS;
    return ACO_OK;
}

/* ---- The ants ---- */

static void send_editors(void *context, int worker, int begin, int end) {
    aco_search *search = context;
    aco_editing *editing = &aco_tours_of(search)->editing;
    aco_watch *watch = &search->colony.world->pool.watch;
    for (int i = begin; i < end && (i % ANTS_PER_WATCH || !aco_watch_check(watch, worker)); i++)
        aco_edit_tour(search, &editing->shared, &search->workspaces[worker], &search->streams[i],
                      &editing->records[i]);
}

static void write_ant(aco_search *search, int ant) {
    const aco_editing *editing = &aco_tours_of(search)->editing;
    const aco_edit_record *record = &editing->records[ant];
    aco_improver *improver = aco_improver_of(search->workspaces);
    aco_improver_start(improver, &editing->shared);
    aco_draft_apply(&improver->draft, record->changes, record->change_count);
    search->ants[ant].answer[0] = 0; /* the city that a closed tour is written from */
    write_draft(improver, &search->ants[ant]);
    close_up(search, &search->ants[ant]);
}

/* An ant gets its cost now, by difference, and its tour only if that is asked for. But where its
 * gain cancels most of the cost, as in removing a huge or missing edge, the tour is added up. */
static void cost_ant(aco_search *search, int index, const aco_edit_record *record) {
    const aco_cost shared = search->context.recent_best->cost;
    aco_solution *ant = &search->ants[index];
    aco_forget(ant);
    if (record->infeasible) return;
    ant->cost = (aco_cost){shared.value - record->gain, shared.error};
    const bool cancels = isinf(shared.value) ? record->gain > 0 : record->gain > shared.value / 2;
    if (!cancels) return;
    write_ant(search, index);
    aco_search_cost(search, ant, NAN);
}

static void learn(aco_search *search, const aco_edit_record *ant, double cost) {
    for (int i = 0; i < ant->tried_count; i++)
        search->rule->after_try(&search->context, ant->tried[i]);
    for (int i = 0; i < 2 * ant->change_count; i++) {
        const aco_relink *change = &ant->changes[i / 2];
        const int tail = change->city, head = change->now[i % 2];
        if (head < tail || head == search->trails.rows || aco_has_link(change->was, head)) continue;
        const int arc = aco_trails_find_either(&search->trails, tail, head);
        if (arc >= 0) search->rule->after_edit(&search->context, arc, cost);
    }
}

/* Adds the changes of those ranks to the draft, and makes that the colony's tour. Returns whether
 * it is the best so far. */
static bool apply_changes(aco_search *search, const aco_ranked *begin, const aco_ranked *end) {
    aco_editing *editing = &aco_tours_of(search)->editing;
    aco_improver *improver = aco_improver_of(search->workspaces);
    bool changed = false;
    for (const aco_ranked *ranked = begin; ranked < end; ranked++) {
        const aco_edit_record *ant = &editing->records[ranked->ant];
        if (improver->draft.count + 2 * ant->change_count > ACO_MOST_PIECES)
            aco_draft_settle(&improver->draft, &improver->ring);
        changed |= aco_draft_apply(&improver->draft, ant->changes, ant->change_count);
    }
    if (!changed) return false;
    write_draft(improver, search->context.recent_best);
    editing->loaded = false;
    return complete(search, search->context.recent_best);
}

/* Ranks the ants by their loss, in `ranked`, which is idle during an iteration. The greatest gain
 * comes first, and the tour is costed before any loss, so that no ant's is shorter than the best.
 */
static bool take_over(aco_search *search, aco_editing *editing) {
    const int ants = search->colony.settings.ants;
    const aco_cost before = search->context.recent_best->cost;
    int count = 0, gaining = 0;
    editing->stalled = editing->losses_left ? 0 : editing->stalled + ants;
    for (int i = 0; i < ants; i++) {
        const aco_edit_record *ant = &editing->records[i];
        const bool may_lose = editing->losses_left && editing->losses_left--;
        if (!ant->change_count || (ant->gain < 0 && (!may_lose || ant->infeasible))) continue;
        search->ranked[count++] = (aco_ranked){-ant->gain, i};
        gaining += ant->gain >= 0;
    }
    qsort(search->ranked, (size_t)count, sizeof *search->ranked, aco_by_rank);
    aco_improver_start(aco_improver_of(search->workspaces), &editing->shared);
    bool best = apply_changes(search, search->ranked, search->ranked + gaining);
    best |= apply_changes(search, search->ranked + gaining, search->ranked + count);
    if (aco_shorter(search->context.recent_best->cost, before)) editing->stalled = 0;
    return best;
}

static aco_status edit(aco_search *search, bool *updated) {
    aco_tours *tours = aco_tours_of(search);
    aco_editing *editing = &tours->editing;
    aco_pool *pool = &search->colony.world->pool;
    const int ants = search->colony.settings.ants;
    if (!ensure_records(editing, ants)) return ACO_NO_MEMORY;
    tours->guided = false;
    aco_status status = aco_candidates_update(search, &pool->watch);
    if (status || (status = begin_tour(search, updated))) return status;
    *updated |= settle(search);
    /* Costing both again, as when noise ends, can have put the shared tour ahead. */
    *updated |= aco_keep_if_shorter(&search->stored[ACO_BEST], search->context.recent_best);
    if (!aco_watch_cut(&pool->watch)) status = aco_pool_run(pool, ants, send_editors, search);
    if (status || aco_watch_cut(&pool->watch)) return status;

    for (int i = 0; i < ants; i++) {
        cost_ant(search, i, &editing->records[i]);
        learn(search, &editing->records[i], search->ants[i].cost.value);
    }
    *updated |= take_over(search, editing);
    if (search->rule->restarts(&search->context, editing->stalled) &&
        (status = restart(search, updated)))
        return status;
    aco_search_survey(search);
    aco_search_count_ants(search);
    return ACO_OK;
}

/* Ants that cannot edit build whole tours, but still need a good one to start from. */
static aco_status build(aco_search *search, bool *updated) {
    aco_tours *tours = aco_tours_of(search);
    aco_watch *watch = &search->colony.world->pool.watch;
    const aco_status status = aco_candidates_update(search, watch);
    tours->editing.loaded = false;
    if (status) return status;
    if (!tours->guided && !aco_watch_cut(watch)) {
        int *tour = search->ants->answer;
        if (search->context.best->length) aco_copy_solution(search->ants, search->context.best);
        else if (!aco_greedy_tour(&tours->neighbourhood, tour, watch)) return ACO_NO_MEMORY;
        aco_improve(aco_improver_of(search->workspaces), tour, NULL, watch, 0);
        if (!aco_watch_cut(watch)) aco_tours_guide_by(tours, tour);
    }
    return aco_search_build(search, updated);
}

static aco_status iterate(aco_search *search, bool *updated) {
    const bool edits = aco_search_is_editing(search);
    if (!aco_search_ensure_workspaces(search, edits ? search->colony.world->pool.threads : 1))
        return ACO_NO_MEMORY;
    const aco_status status = edits ? edit(search, updated) : build(search, updated);
    aco_search_count_steps(search);
    return status;
}

static void take_offer(aco_search *search) {
    aco_editing *editing = &aco_tours_of(search)->editing;
    memset(editing->unsettled, true, (size_t)search->trails.rows);
    editing->loaded = false;
    editing->losses_left = 0;
}

/* The one solution that it keeps is the tour that it last restarted from. */
const aco_iterating aco_editing_tours = {iterate, write_ant, aco_candidates_renew, take_offer, 1};
