-- A link fails at iteration 400 and is repaired at 800. How many paths are shortest meanwhile?
--
--   ./aco sweep graphs/germany50.wf examples/failing_link.lua --set ants=1,8 --runs 20 --seed 1 -o failing_link
--   ./aco plot failing_link -x iteration -y shortest --by ants -o failing_link.png
SetEvaporationRate(0.1)
SetPheromoneBounds(0.02)

local from, to = GetVertex("Giessen"), GetVertex("Frankfurt")
local length = GetArcWeight(from, to)

SetCallback("OnIteration", 10, function()
    if GetIteration() == 400 then SetArcWeight(from, to, math.huge) end
    if GetIteration() == 800 then SetArcWeight(from, to, length) end
    Record { iteration = GetIteration(), shortest = CountShortestPaths() }
end)
StopWhen("iteration", 1200)
