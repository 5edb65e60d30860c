-- The three-vertex oscillation with 1/rho = 20. Arguments: "schedule" or "callback".
SetNumAnts(4)
SetEvaporationRate(1 / 20)
SetPheromoneBounds(1 / 40)
if arg[3] == "schedule" then
    SetWeightSchedule(1, { { { 1, 0, 1 } }, { { 1, 0, -1 } } })
    StopWhen("pheromone", 2, 1, 0.1, 0.9)
else
    local weight = 1
    SetCallback("OnIteration", 1, function()
        local tau = GetPheromoneValue(2, 1)
        if tau < 0.1 or tau > 0.9 then return StopSimulation() end
        weight = -weight
        SetArcWeight(1, 0, weight)
    end)
end
