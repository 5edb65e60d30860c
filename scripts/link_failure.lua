-- A link fails: the colony settles, loses the paths that crossed the link, and finds new ones.
--
--   ./aco graphs/germany50.wf scripts/link_failure.lua
local paths = GetGraphSize() - 1
local failed_at

SetNumAnts(Param("ants", 2))
SetEvaporationRate(Param("rho", 0.1))
SetPheromoneBounds(Param("tau_min", 0.02))

local function report(count)
    local bar = string.rep("#", math.floor(40 * count / paths))
    print(string.format("iteration %5d  %-40s  %d of %d paths shortest", GetIteration(), bar, count, paths))
end

-- The arc into the destination that most paths end with.
local function busiest_link()
    local load, busiest = {}, nil
    for v = 1, paths do
        local path = GetPath(v)
        if path and path[#path] == 0 then
            local last = path[#path - 1]
            load[last] = (load[last] or 0) + 1
            if not busiest or load[last] > load[busiest] then busiest = last end
        end
    end
    return busiest
end

local shown = -paths
SetCallback("OnIteration", 1, function()
    local count = CountShortestPaths()
    if count == paths or count >= shown + paths / 8 then
        report(count)
        shown = count
    end
    if count < paths then return end

    if failed_at then
        print(string.format("Recovered after %d iterations.", GetIteration() - failed_at))
        StopSimulation()
    else
        local tail = busiest_link()
        print(string.format("Settled. The link from %s to %s fails.", GetLabel(tail), GetLabel(0)))
        SetArcWeight(tail, 0, math.huge)
        if GetShortestDistance(tail) == math.huge then
            print(string.format("That cuts %s off. A vertex with no way left counts as recovered.", GetLabel(tail)))
        end
        failed_at, shown = GetIteration(), CountShortestPaths()
        report(shown)
    end
end)
