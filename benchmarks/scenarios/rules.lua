-- Ant System and its rank-based form, as a user would write them.
DefineAlgorithm("my-as", {
    parameters = { rho = 0.5 },
    update = function(ants, p)
        for _, ant in ipairs(ants) do Deposit(ant, 1 / ant.cost) end
        Evaporate(p.rho)
    end,
})

DefineAlgorithm("my-rank", {
    parameters = { ants = 20, rho = 0.1, ranks = 6 },
    update = function(ants, p)
        Evaporate(p.rho)
        for r = 1, math.min(p.ranks - 1, #ants) do Deposit(ants[r], (p.ranks - r) / ants[r].cost) end
        if GetBest() then Deposit(GetBest(), p.ranks / GetBest().cost) end
    end,
})

-- As much work as most published rules do.
DefineAlgorithm("clamped", {
    parameters = { rho = 0.02 },
    update = function(ants, p)
        local best = GetBest()
        local most = 1 / (p.rho * best.cost)
        Evaporate(p.rho)
        Deposit(ants[1], 1 / ants[1].cost)
        Deposit(best, 1 / best.cost)
        ClampPheromones(most / 100, most)
    end,
})

-- Hooks that do next to nothing, so that only their calls take time.
DefineAlgorithm("update", { base = "as", update = function() Evaporate(0.001) end })
DefineAlgorithm("choose", { base = "as", choose = function(_, options) return options[1] end })
DefineAlgorithm("improve", { base = "as", improve = function(tour) return tour end })
DefineAlgorithm("changed", { base = "as", improve = function(tour)
    tour[1], tour[2] = tour[2], tour[1]
    return tour
end })
