-- Improved EigenAnt, or SACO if `alpha` is set, on a graph from layered_network.lua (Mahrueyan and
-- Bhaya 2018, figures 3 to 8). Records the best cost after 400 and after 8000 ants.
local source = GetGraphSize() - 1
local layers = #GetArcs(source)
if Param("alpha") then
    SetAlgorithm("saco", { source = source, q = layers, alpha = Param("alpha") })
else
    local alpha1, alpha2 = Param("alpha1", 1), Param("alpha2", 1)
    SetAlgorithm("ieigenant", { source = source, q = layers, alpha1 = alpha1, alpha2 = alpha2 })
end

local early
StopWhen("iteration", 8000)
SetCallback("OnIteration", 400, function() early = early or GetCost() end)
SetCallback("OnFinish", function() Record { early = early, cost = GetCost() } end)
