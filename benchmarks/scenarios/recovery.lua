-- Recovery, with the thesis's functions alone. Arguments: ants.
local n = GetGraphSize()
SetNumAnts(arg[3])
SetEvaporationRate(1 / n)
SetPheromoneBounds(1 / (2 * n))
for v = 2, n - 1 do
    SetPheromoneValue(v, 1, 1)
    SetPheromoneValue(v, v == 2 and 0 or v - 1, 0)
end

local unsettled = 2
SetCallback("OnPathUpdate", function()
    while unsettled < n and select(2, GetReinforcedArcInfo(unsettled)) == unsettled - 1 do
        unsettled = unsettled + 1
    end
    if unsettled == n then StopSimulation() end
end)
