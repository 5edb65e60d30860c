-- The update rules of Dorigo, Zlochin, Meuleau and Birattari (2002) on a tour problem, with 20 ants
-- each and no local search. A `rule` is an algorithm, or "cross-entropy, K steps".
local rule = Param("rule", "as")
local steps = rule:match("(%d+) steps")
SetAlgorithm(rule:match("[^,]+"), { ants = 20, local_search = "none", steps = tonumber(steps or "") })

local iterations = Param("budget", 50000) / 20
StopWhen("iteration", iterations)
SetCallback("OnIteration", iterations / 50, function()
    Record { tours = GetEvaluations(), length = GetCost() }
end)
