-- Rush hour: every `period` iterations, the roads near the destination jam or clear.
-- Records the share of vertices that hold a shortest path, ten times in each period.
--
--   ./aco graphs/germany50.wf scripts/rush_hour.lua --set period=100
local period, slowdown = Param("period", 200), Param("slowdown", 3)
local vertices = GetGraphSize()
SetNumAnts(Param("ants", 2))
SetEvaporationRate(Param("rho", 0.1))
SetPheromoneBounds(Param("tau_min", 0.02))

local farthest = 0
for v = 1, vertices - 1 do
    local distance = GetShortestDistance(v)
    if distance < math.huge then farthest = math.max(farthest, distance) end
end

local calm, rush = {}, {}
for tail = 1, vertices - 1 do
    for _, head in ipairs(GetArcs(tail)) do
        if GetShortestDistance(head) < farthest / 3 then
            local weight = GetArcWeight(tail, head)
            table.insert(calm, { tail, head, weight })
            table.insert(rush, { tail, head, weight * (1 + (slowdown - 1) * math.random()) })
        end
    end
end
SetWeightSchedule(period, { calm, rush })

StopWhen("iteration", Param("periods", 4) * period)
SetCallback("OnIteration", math.ceil(period / 10), function()
    Record { iteration = GetIteration(), shortest = CountShortestPaths() / (vertices - 1) }
end)
