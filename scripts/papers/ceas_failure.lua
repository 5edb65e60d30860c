-- CEAS with ants in flight, while a link fails. Paquereau and Helvik (2009) have no such experiment.
--
-- After `settle` ants, the middle link of the path of greatest pheromone closes in both directions.
-- An iteration is good if the walks that arrive in it, loops included, cost on average at most 5% more
-- than a shortest path. The colony has recovered once 80 of the last 100 iterations with arrivals
-- are good, all after the failure. `settled` says whether that was so just before the failure.
-- `time`, `ants`, `hops` and `lost` count from the failure. A run is censored after `cap` more ants.
--
--   ./aco graphs/germany50.wf scripts/papers/ceas_failure.lua --set interval=10
local SLACK, GOOD, WINDOW = 1.05, 80, 100
local source = GetSource() or GetVertex(Param("source", "Greifswald"))
local settle, cap = Param("settle", 20000), Param("cap", 50000)
SetAlgorithm("ceas", {
    source = source, interval = Param("interval", 10), approximation = Param("approximation", "linear"),
    ants = 1, rho = 0.01, memory = 0.998, explorers = 2000, explorer_share = 0.01, elite = true,
    dead_ends = "abandon", local_search = "none",
})
if GetSetting("interval") == 0 then error("the interval must be above 0, or no time passes", 0) end

local function strongest_path()
    local path, seen = { source }, { [source] = true }
    while path[#path] ~= 0 do
        local tail, best = path[#path], nil
        for _, head in ipairs(GetArcs(tail)) do
            if not seen[head] and (not best or GetPheromoneValue(tail, head) > GetPheromoneValue(tail, best)) then
                best = head
            end
        end
        if not best then error("the greatest pheromones lead into a dead end; raise `settle`", 0) end
        path[#path + 1], seen[best] = best, true
    end
    return path
end

local function fail_a_link()
    local path = strongest_path()
    local tail, head = path[math.floor(#path / 2)], path[math.floor(#path / 2) + 1]
    SetArcWeight(tail, head, math.huge)
    if GetArcWeight(head, tail) then SetArcWeight(head, tail, math.huge) end
    if GetShortestDistance(source) == math.huge then error("the failure cuts the source off", 0) end
    return GetLabel(tail) .. " to " .. GetLabel(head)
end

local bound, recent, count, good
local function start_watching()
    bound, recent, count, good = SLACK * GetShortestDistance(source), {}, 0, 0
end

local function on_good_paths()
    local cost = GetStatistic("mean_cost")
    if cost < math.huge then
        local slot, mark = count % WINDOW + 1, cost <= bound and 1 or 0
        good, count = good + mark - (recent[slot] or 0), count + 1
        recent[slot] = mark
    end
    return count >= WINDOW and good >= GOOD
end

local row, before = {}, {}
start_watching()
SetCallback("OnIteration", 1, function()
    local ants, well = GetIteration() - settle, on_good_paths()
    if ants == 0 then
        for _, name in ipairs { "time", "hops", "lost" } do before[name] = GetStatistic(name) end
        row.settled, row.link = well, fail_a_link()
        start_watching()
    elseif ants > 0 and (well or ants >= cap) then
        for name, value in pairs(before) do row[name] = GetStatistic(name) - value end
        row.ants, row.censored = ants, not well
        Record(row)
        StopSimulation()
    end
end)
