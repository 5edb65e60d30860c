-- A fixed graph, with the thesis's functions alone. Arguments: ants, iterations, "ib" or not.
SetNumAnts(arg[3])
SetEvaporationRate(0.1)
SetPheromoneBounds(0.003)
UseBestSoFarReinforcement(arg[5] ~= "ib")
SetCallback("OnIteration", arg[4], StopSimulation)
