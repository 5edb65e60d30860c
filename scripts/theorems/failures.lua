-- A colony settles on a road network, and then links fail one after another: each time the middle one of
-- a random vertex's path, unless that would cut a vertex off. This records what settling took, and what a
-- recovery took on average.
--
--   ./aco graphs/germany50.wf scripts/theorems/failures.lua --set sharing=joins --set tau_min=0.1
local failures, cap = Param("failures", 3), Param("cap", 1e5)
SetAlgorithm("mmas", { ants = 4, rho = 0.5, tau_min = Param("tau_min", 0.003), sharing = Param("sharing", "none") })

local n, row, failed = GetGraphSize(), {}, 0
local function fail_a_link()
    for _ = 1, 1000 do
        local path = GetPath(math.random(n - 1))
        if path and GetCost(path[1]) < math.huge then
            local tail, head = path[math.floor(#path / 2)], path[math.floor(#path / 2) + 1]
            local weight = GetArcWeight(tail, head)
            SetArcWeight(tail, head, math.huge)
            if GetShortestDistance(tail) < math.huge then return end
            SetArcWeight(tail, head, weight)
        end
    end
    error("no link was found that can fail without cutting a vertex off")
end

StopWhen("iteration", cap)
SetCallback("OnIteration", 1, function()
    if CountShortestPaths() < n - 1 then return end
    if failed == 0 then row.settling_iterations, row.settling_steps = GetIteration(), GetSteps() end
    if failed == failures then return StopSimulation() end
    failed = failed + 1
    fail_a_link()
end)
SetCallback("OnFinish", function()
    row.censored = GetIteration() == cap
    row.settling_iterations, row.settling_steps = row.settling_iterations or cap, row.settling_steps or GetSteps()
    row.recovery_iterations = (GetIteration() - row.settling_iterations) / failures
    row.recovery_steps = (GetSteps() - row.settling_steps) / failures
    Record(row)
end)
