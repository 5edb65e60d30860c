-- One path under a link failure, a rush hour and a return to normal, for any path algorithm.
--
-- Time is counted in ants, so that all algorithms get the same: lambda-MMAS sends one from every
-- vertex, the others a few from the source. `excess` is the best path's cost above the optimum in
-- percent, at most 100; `recovery` is the ants it took in each phase to hold a shortest path.
--
--   ./aco graphs/germany50.wf scripts/compare_algorithms.lua --set algorithm=ceas
local source = GetSource() or GetVertex(Param("source", "Greifswald"))
local phase_ants, checkpoint = Param("phase", 4900), Param("checkpoint", 98)
local algorithm = Param("algorithm", GetAlgorithm())
SetAlgorithm(algorithm, { source = source })
if algorithm == "mmas" then
    SetEvaporationRate(0.1)
    SetPheromoneBounds(0.02)
end

-- The arcs of a shortest path from the source, by the exact distances. Arcs of weight 0 can lead
-- in a circle, so the search backs out of those.
local function shortest_arcs()
    local arcs, seen = {}, {}
    local function arrives(tail)
        seen[tail] = true
        for _, head in ipairs(GetArcs(tail)) do
            local weight, left = GetArcWeight(tail, head), GetShortestDistance(tail)
            local detour = weight + GetShortestDistance(head) - left
            if not seen[head] and detour <= 1e-12 * math.abs(left) and (head == 0 or arrives(head)) then
                table.insert(arcs, 1, { tail, head, weight })
                return true
            end
        end
    end
    arrives(source)
    return arcs
end

local changed = {}
local function scale(arc, factor)
    table.insert(changed, arc)
    SetArcWeight(arc[1], arc[2], arc[3] * factor)
end

local phases = {
    { "start", function() end },
    { "link failure", function()
        local arcs = shortest_arcs()
        scale(arcs[math.ceil(#arcs / 2)], math.huge)
    end },
    { "rush hour", function()
        for _, arc in ipairs(shortest_arcs()) do scale(arc, 2) end
    end },
    { "back to normal", function()
        for _, arc in ipairs(changed) do SetArcWeight(arc[1], arc[2], arc[3]) end
    end },
}

local phase, recovery, recorded = 1, nil, 0
SetCallback("OnIteration", 1, function()
    local ants, optimum = GetEvaluations(), GetShortestDistance(source)
    if not (optimum > 0 and optimum < math.huge) then
        error(("at the %s, the source's distance is %g; choose another source"):format(phases[phase][1], optimum), 0)
    end
    if not recovery and IsShortestPath(source) then recovery = ants - (phase - 1) * phase_ants end
    if ants >= recorded + checkpoint then
        recorded = recorded + checkpoint
        local excess = 100 * (GetCost(source) / optimum - 1)
        Record { ants = recorded, excess = math.max(0, math.min(excess, 100)) }
    end
    if ants < phase * phase_ants then return end

    Record { event = phases[phase][1], recovery = recovery or phase_ants, censored = not recovery }
    if phase == #phases then return StopSimulation() end
    phase, recovery = phase + 1, nil
    phases[phase][2]()
end)
