-- A day of travel times from a table with the columns hour, from, to and minutes. A time holds
-- in both directions, until a later row changes it. Records how the colony stands after each hour.
--
--   ./aco graphs/germany50.wf scripts/travel_times.lua --set times=my_times.csv
local path = Param("times", (arg[2]:match("^(.*)/") or ".") .. "/../graphs/germany50_hours.csv")
local per_hour = Param("per_hour", 100) -- iterations
SetNumAnts(Param("ants", 2))
SetEvaporationRate(Param("rho", 0.1))
SetPheromoneBounds(Param("tau_min", 0.02))

local by_hour = {}
for hour = 0, 23 do by_hour[hour] = {} end
local rows, lines = ReadTable(path, { columns = { "hour", "from", "to", "minutes" } })
for i, row in ipairs(rows) do
    local function refuse(cause) error(path .. ":" .. lines[i] .. ": " .. cause, 0) end
    local changes, minutes = by_hour[tonumber(row.hour or "")], tonumber(row.minutes or "")
    if not (changes and row.from and row.to and minutes) then refuse("expected an hour from 0 to 23, two names and minutes") end
    local u, v = GetVertex(row.from), GetVertex(row.to)
    if not (GetArcWeight(u, v) or GetArcWeight(v, u)) then refuse("there is no such road") end
    for tail, head in pairs { [u] = v, [v] = u } do
        if GetArcWeight(tail, head) then table.insert(changes, { tail, head, minutes }) end
    end
end

SetWeights(by_hour[0])
SetCallback("OnIteration", per_hour, function()
    local hour = math.floor(GetIteration() / per_hour)
    Record { hour = hour - 1, shortest = CountShortestPaths() / (GetGraphSize() - 1) }
    if by_hour[hour] then SetWeights(by_hour[hour]) else StopSimulation() end
end)
