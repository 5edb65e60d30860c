DefineAlgorithm("best", {
    update = function(ants, p)
        Evaporate(p.rho)
        Deposit(ants[1], 1 / ants[1].cost)
    end,
})
