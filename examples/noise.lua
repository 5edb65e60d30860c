-- Ants that measure lengths with an error. How much noise can the colony stand?
--
--   ./aco sweep graphs/germany50.wf examples/noise.lua --set sd=0,0.05,0.1,0.2,0.4 --set reevaluate=true,false --runs 20 --seed 1 -o noise
--   ./aco plot noise -x sd -y shortest --by reevaluate -o noise.png
--
-- The script never reads `reevaluate`, so that parameter goes straight to the algorithm.
SetNumAnts(4)
SetEvaporationRate(0.1)
SetPheromoneBounds(0.02)

-- Whenever an ant's walk is costed, each arc counts as its weight times 1 + a normal draw.
SetNoise("normal", { sd = Param("sd", 0.1) })

StopWhen("iteration", 500)
SetCallback("OnFinish", function() Record { shortest = CountShortestPaths() } end)
