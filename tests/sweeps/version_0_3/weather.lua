SetEnvironment("weights", { magnitude = 0.5, period = 20 })
