-- The functions that take or call a script's own rules and heuristics.
local functions, bound, errors = ...

local next, rawget, rawset, setmetatable, tostring, type = next, rawget, rawset, setmetatable, tostring, type

-- Solutions ------------------------------------------------------------------------------------

-- Each has its `cost`, and unpacks its `vertices` when they are first asked for.
local PACKED, unpacked = {}, bound("unpacked")
local Solution = {
    __index = function(solution, key)
        if key ~= "vertices" then return nil end
        return rawget(rawset(solution, key, unpacked(rawget(solution, PACKED))), key)
    end,
}

local function solution_of(rank)
    local cost, packed = functions.ant(rank)
    return cost and setmetatable({ cost = cost, [PACKED] = packed }, Solution)
end

-- The C function in front of this one makes the same list from the arguments that GetAnts passes.
function functions.ants()
    local ants, rank = {}, 0
    repeat
        rank = rank + 1
        ants[rank] = solution_of(rank)
    until not ants[rank]
    return ants
end

local globals = {}

function globals.GetBest() return solution_of(0) end
function globals.GetAnts() return functions.ants(Solution, "cost", PACKED) end

local function vertices_of(solution)
    return type(solution) == "table" and (rawget(solution, "vertices") or rawget(solution, PACKED)) or solution
end

function globals.Deposit(solution, amount) return functions.Deposit(vertices_of(solution), amount) end
function globals.Offer(solution) return functions.Offer(vertices_of(solution)) end

-- Rules ----------------------------------------------------------------------------------------

local definitions, current_rule = {}, bound("current_rule", "SetAlgorithm")
local started, assigned = bound("started", "SetAlgorithm"), bound("assigned")
local configure_from_hook, in_hook = bound("configure_from_hook", "Configure"), false
local hooks, parameters -- of the colony's rule
local settings -- its parameters as the colony last gave them
local for_ants -- those of them that the ants go by, and that no hook has assigned to

function globals.DefineAlgorithm(name, definition)
    local number, own = functions.DefineAlgorithm(name, definition, errors.where()), {}
    for field, value in next, definition do own[field] = value end
    definitions[number] = own
end

-- What the hooks have made of a parameter stays, unless the colony's own value is another now.
local function take_settings(starting)
    local number, latest
    number, latest, for_ants = current_rule()
    if starting then hooks, parameters, settings = definitions[number], {}, {} end
    for name, value in next, latest do
        if settings[name] ~= value then parameters[name] = value end
    end
    settings = latest
end

function globals.Configure(changes)
    if not in_hook then return functions.Configure(changes) end
    configure_from_hook(changes)
    take_settings()
end

local function call_hook(hook, ...)
    if hook == "choose" then
        local number, so_far, options, pheromones, heuristics = ...
        return hooks.choose({ number = number, vertices = so_far }, options, pheromones, heuristics, parameters)
    elseif hook == "improve" then
        local result = hooks.improve((...), parameters)
        return type(result) == "table" and result.vertices or result
    elseif hook == "update" then
        hooks.update(globals.GetAnts(), parameters)
    elseif hooks[hook] then
        hooks[hook](parameters)
    end
end

local function call_rule(hook, settings_changed, ...)
    if settings_changed then take_settings(hook == "start") end
    in_hook = true
    local result = call_hook(hook, ...)
    in_hook = false
    for name, value in next, for_ants do
        if parameters[name] ~= value then
            for_ants[name] = nil
            assigned(name)
        end
    end
    if hook == "start" then started() end
    return result
end

-- Heuristics -----------------------------------------------------------------------------------

function globals.SetHeuristic(f)
    if type(f) ~= "function" then return functions.SetHeuristic(f) end
    local values, count = {}, 0
    local has_weights = functions.SetHeuristic(true) -- refuses now, where it would at the end
    for tail = 0, functions.GetGraphSize() - 1 do
        local heads = functions.GetArcs(tail)
        for i = 1, #heads do
            local value = f(tail, heads[i], has_weights and functions.GetArcWeight(tail, heads[i]) or nil)
            if type(value) ~= "number" or not (value >= 0 and value <= 1e100) then
                errors.raise("SetHeuristic: the value for (" .. tail .. ", " .. heads[i] .. ") must be from 0 to 1e+100, not " .. tostring(value))
            end
            count = count + 1
            values[count] = value
        end
    end
    bound("heuristic", "SetHeuristic")(values)
end

return globals, call_rule
