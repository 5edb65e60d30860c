-- Runs before the scenario of a comparison, and records the cost at each gain and each change.
local record = Record
function Record() end -- a scenario's own rows have no place among these
for _, name in ipairs { "NewGraph", "LoadGraph", "GenerateGraph" } do
    _G[name] = function() error(name .. ": in a comparison, the scenario must keep to the instance", 2) end
end

-- Of the tour, of the source's path, or of all paths that there can be. The optimum may be unknown.
local function cost_and_optimum(on_tour)
    if on_tour then return GetCost() end
    local source = GetSource()
    local exact, optimum = pcall(GetShortestDistance, source or 0)
    if source then return GetCost(), exact and optimum or nil end
    local cost = 0
    for v = 1, GetGraphSize() - 1 do
        local distance = exact and GetShortestDistance(v) or 0
        if distance < math.huge then cost, optimum = cost + GetCost(v), exact and optimum + distance end
    end
    return cost, exact and optimum or nil
end

-- It tells whether two runs met the same change. On a tour, each city's next three edges stand for all.
local function checksum(on_tour)
    local n, sum = GetGraphSize(), 0
    for tail = 0, n - 1 do
        for _, head in ipairs(on_tour and { (tail + 1) % n, (tail + 2) % n, (tail + 3) % n } or GetArcs(tail)) do
            sum = sum + math.min(GetArcWeight(tail, head) or 0, 1e9) * (1 + (31 * tail + head) % 97)
        end
    end
    return sum
end

local on_tour
local function note(event)
    if on_tour == nil then on_tour = pcall(GetTour) end -- which a graph refuses
    local cost, optimum = cost_and_optimum(on_tour)
    record {
        event = event, iteration = GetIteration(), evaluations = GetEvaluations(), seconds = GetSeconds(),
        cost = cost, optimum = optimum, checksum = event == "change" and checksum(on_tour) or nil,
        local_search = event == "end" and GetSetting("local_search") or nil,
    }
end

local first
AddCallback("OnPathUpdate", function() note("gain") end)
AddCallback("OnChange", function() note("change") end)
AddCallback("OnFinish", function() note("end") end)
first = AddCallback("OnIteration", function()
    note("gain")
    RemoveCallback(first)
end)
