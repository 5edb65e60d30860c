-- A rule of ten lines: only the three best ants of an iteration deposit. On paths and tours,
-- the quality is 1/cost.
--
--   ./aco solve graphs/germany50_cities.csv --rules scripts/rules/top_three.lua --algorithm top-three
DefineAlgorithm("top-three", {
    parameters = { rho = 0.1, top = 3 },
    update = function(ants, p)
        Evaporate(p.rho)
        for rank = 1, math.min(p.top, #ants) do Deposit(ants[rank], GetQuality(ants[rank].cost)) end
    end,
})
