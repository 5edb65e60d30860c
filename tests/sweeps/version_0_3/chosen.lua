SetAlgorithm(Param("algorithm", "as"))
SetCallback("OnFinish", function() Record { ran = GetAlgorithm(), cost = GetCost() } end)
