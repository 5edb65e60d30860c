-- Recovery under iteration-best reinforcement (Lissovoi 2012, section 3.2).
--
-- With too few ants, paths are forgotten faster than they are found. A run counts as solved if all
-- are shortest at once within about five times what best-so-far reinforcement would need.
--
--   ./aco scripts/iteration_best.lua --set n=40 --set ants=6 --set rho=0.5
local graphs = require "thesis_graphs"

local n, ants = Param("n", 20), Param("ants", 4)
graphs.recovery(n, n)
SetNumAnts(ants)
UseBestSoFarReinforcement(false)
SetPheromoneBounds(1 / (2 * n))
SetEvaporationRate(Param("rho", 1))
graphs.freeze(function(tail, head) return head == 1 or tail == 1 end)

StopWhen("shortest")
StopWhen("iteration", math.ceil(15 * n * n / ants))
SetCallback("OnFinish", function()
    Record { solved = CountShortestPaths() == n - 1 }
end)
