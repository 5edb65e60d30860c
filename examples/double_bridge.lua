-- The double bridge: two ways lead from the nest to the food, and one is twice as long.
--
--   ./aco draw graphs/double_bridge.wf examples/double_bridge.lua --seed 1 -o double_bridge.png
--   ./aco draw graphs/double_bridge.wf examples/double_bridge.lua --seed 1 -o double_bridge.html
local nest, short, long = GetVertex("nest"), GetVertex("short"), GetVertex("long")

-- With beta = 0 the ants cannot see lengths. They follow the pheromone alone.
SetAlgorithm("as", { source = nest, ants = 10, beta = 0, rho = 0.2 })

SetCallback("OnIteration", 10, function()
    local on_short, on_long = GetPheromoneValue(nest, short), GetPheromoneValue(nest, long)
    local percent = 100 * on_short / (on_short + on_long)
    print(string.format("iteration %d: %.0f%% take the short way", GetIteration(), percent))
end)
StopWhen("iteration", 40)
