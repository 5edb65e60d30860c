-- The mean cost of the tours that CEAS samples (Paquereau and Helvik 2009, figure 7).
-- Its ants update one by one, so `ants` only sets how many tours each mean covers.
SetAlgorithm("ceas", { approximation = Param("approximation", "linear"), ants = 1000 })
SetCallback("OnIteration", 1, function()
    Record { tours = GetEvaluations(), cost = GetStatistic("mean_cost") }
    if GetEvaluations() >= Param("length", 60000) then StopSimulation() end
end)
