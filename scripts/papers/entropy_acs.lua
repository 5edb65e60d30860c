-- Kumar's (2011) ACS on a tour problem. `beta` is a number, or "adaptive" with the thresholds a, b
-- and c. The lower bound on pheromones is 1 / (factor * n ^ power * L); factor 0 leaves none.
local beta = Param("beta", "adaptive")
SetAlgorithm("entropy-acs", {
    beta = tonumber(beta),
    entropy_a = Param("a"), entropy_b = Param("b"), entropy_c = Param("c"),
    bound_factor = Param("factor", 2), bound_power = Param("power", 2),
})
StopWhen("iteration", Param("iterations", 5000))
SetCallback("OnFinish", function() Record { length = GetCost() } end)
