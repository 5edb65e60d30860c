-- A script's cost functions and constraints. The host calls each by its place among the callbacks.
local functions, callbacks, places, errors = ...

local error, getinfo, rawget, type = error, debug.getinfo, rawget, type

local function returning_a_number(f)
    return function(solution)
        local cost = f(solution)
        if type(cost) == "number" and cost == cost then return cost end
        local defined = getinfo(f, "S")
        local got = type(cost) == "number" and "nan" or type(cost)
        error(defined.short_src .. ":" .. defined.linedefined .. ": the cost function must return a number, not " .. got, 0)
    end
end

local set_cost_function, define_problem = functions.SetCostFunction, functions.DefineProblem

function functions.SetCostFunction(f)
    set_cost_function(f)
    callbacks[places.replacing] = f and returning_a_number(f)
end

function functions.DefineProblem(kind, fields)
    define_problem(kind, fields, errors.where())
    local cost = rawget(fields, "cost")
    callbacks[places.cost] = rawget(fields, "batch") and cost or cost and returning_a_number(cost)
    callbacks[places.allowed] = rawget(fields, "allowed")
end
