GenerateGraph("cities", { n = 12, seed = 1 })
StopWhen("iteration", 3)
SetCallback("OnFinish", function() Record { cost = GetCost() } end)
