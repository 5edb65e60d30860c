-- A tour that loses a road: the colony finds a tour, its longest edge closes, and it finds another.
--
--   ./aco graphs/germany50_cities.csv scripts/closed_road.lua
local iterations = Param("iterations", 50)

SetCallback("OnIteration", iterations, function()
    print(string.format("iteration %d: length %.1f", GetIteration(), GetCost()))
    if GetIteration() > iterations then return StopSimulation() end

    local tour, from, to = GetTour(), nil, nil
    for i = 1, #tour - 1 do
        if not from or GetArcWeight(tour[i], tour[i + 1]) > GetArcWeight(from, to) then
            from, to = tour[i], tour[i + 1]
        end
    end
    print(string.format("The road from %s to %s closes.", GetLabel(from), GetLabel(to)))
    SetArcWeight(from, to, math.huge)
end)
