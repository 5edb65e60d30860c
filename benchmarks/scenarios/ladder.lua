-- The ladder, with the thesis's functions alone. Arguments: period, switches.
local n = GetGraphSize()
local period, switches = tonumber(arg[3]), tonumber(arg[4])
SetNumAnts(5)
SetEvaporationRate(1 / n)
SetPheromoneBounds(1 / (2 * n))

local done = 0
SetCallback("OnIteration", period, function()
    done = done + 1
    if done == switches then return StopSimulation() end
    local heavy = done % 2 == 0 and 2 or 0
    SetArcWeight(1, 0, heavy)
    SetArcWeight(2, 0, 2 - heavy)
end)
