-- Runs before every script, on Lua 5.1 and 5.4. It turns the host's Python functions into globals,
-- and puts output, randomness and interrupts under the host's control.
local host = ...

local error, pcall, rawget, select, tostring, type, xpcall =
    error, pcall, rawget, select, tostring, type, xpcall
local concat, getinfo, gsub, running = table.concat, debug.getinfo, string.gsub, coroutine.running
local compile = loadstring or load
local this_file = getinfo(1, "S").source

python, package.loaded.python = nil, nil

-- Errors ---------------------------------------------------------------------------------------

-- "file:line: " of the innermost script code. A fixed level would be lost in a tail call.
local function where()
    for level = 2, 100 do
        local frame = getinfo(level, "Sl")
        if not frame then break end
        if frame.currentline > 0 and frame.source ~= this_file then
            return frame.short_src .. ":" .. frame.currentline .. ": "
        end
    end
    return host.script .. ": "
end

local function describe(problem)
    if type(problem) == "userdata" and host.is_interrupt(problem) then return "interrupted" end
    if type(problem) ~= "string" and type(problem) ~= "number" then
        local meta = getmetatable(problem)
        local printable = type(meta) == "table" and rawget(meta, "__tostring")
        problem = printable and tostring(problem) or "error raised with a " .. type(problem) .. " value"
    end
    problem = tostring(problem)
    return problem:find("^[^\n]-:%d+:") and problem or where() .. problem
end

local function raise(problem) error(where() .. problem, 0) end

local function passed_on(name, ok, ...)
    if ok then return ... end
    local problem = ...
    if type(problem) ~= "string" then error(problem, 0) end
    raise((gsub(problem, "^(bad argument #%d+ to )'[^']*'", "%1'" .. name .. "'")))
end

-- A function of the standard library, with errors that point at the script and not at its wrapper.
local function standard(library, name)
    local original = library[name]
    return function(...) return passed_on(name, pcall(original, ...)) end
end

local errors = { where = where, raise = raise, standard = standard }
local halting = host.halting(host, errors)
local finalizers = host.finalizers(host, errors, halting)

-- The host's functions -------------------------------------------------------------------------

-- lupa ties an argument to the coroutine that passed it, and crashes if it outlives that. So a
-- coroutine leaves its arguments on a stack, from which the host takes them by the main thread.
local call_directly, call_stacked, stack = host.call, host.call_stacked, host.stack
local function popped(level, ...)
    stack[level] = nil
    return ...
end

local function call(name, shown, ...)
    local thread, is_main = running()
    if is_main or not thread then return call_directly(name, shown, ...) end
    local arguments = { ... }
    local level = #stack + 1
    stack[level] = arguments
    return popped(level, call_stacked(name, shown, level, select("#", ...)))
end

local call_rule -- from rules.lua

-- Each returns true and its results, false and a message, or nothing when the script must end. The
-- host cannot call Lua meanwhile, so it says when a rule of the script's is to start.
local function results(name, shown, outcome, ...)
    if outcome == true then return ... end
    if outcome == nil then halting.halt() end
    if not outcome then raise(...) end
    call_rule("start", true)
    if outcome == "start" then return ... end
    return results(name, shown, call(name, shown, ...))
end

-- Errors call the function `shown`, if that is given.
local function bound(name, shown)
    shown = shown or name
    return function(...) return results(name, shown, call(name, shown, ...)) end
end

local functions = { ant = bound("ant", "GetAnts") }
for _, name in ipairs(host.names) do functions[name] = bound(name) end

local draw, draw_between = host.uniform, bound("random")
function functions.random(...)
    if select("#", ...) == 0 then return draw() end
    return draw_between(...)
end

local callbacks, MESSAGE = host.callbacks(host, functions, describe)
local for_rules
for_rules, call_rule = host.rules(functions, bound, errors)

-- Where it can, a C function takes the place of the checked one, and keeps it to fall back on.
local open = host.opener and package.loadlib(host.library, host.opener)
if open then open(host.address, functions, callbacks) end

host.costs(functions, callbacks, host.function_places, errors)

for _, name in ipairs(host.names) do _G[name] = functions[name] end
for name, f in pairs(for_rules) do _G[name] = f end

-- Output ---------------------------------------------------------------------------------------

-- Standard output goes through Python, so that it has one buffer and one order.
local emit, flush = bound("write"), bound("flush")
local stdout, files = io.stdout, getmetatable(io.stdout).__index
local write_file, flush_file, output = files.write, files.flush, io.output

function files.write(file, ...)
    if file ~= stdout then return write_file(file, ...) end
    local parts = { ... }
    for i = 1, select("#", ...) do
        local kind = type(parts[i])
        if kind ~= "string" and kind ~= "number" then
            raise("bad argument #" .. i .. " to 'write' (string expected, got " .. kind .. ")")
        end
    end
    emit(concat(parts))
    return file
end

function files.flush(file)
    if file ~= stdout then return flush_file(file) end
    flush()
    return true
end

function io.write(...) return output():write(...) end
function io.flush() return output():flush() end

function print(...)
    local parts = { ... }
    for i = 1, select("#", ...) do parts[i] = tostring(parts[i]) end
    emit(concat(parts, "\t") .. "\n")
end

os.exit = bound("exit")

-- Randomness and modules -----------------------------------------------------------------------

math.random, math.randomseed = functions.random, bound("randomseed")

host.loading(bound, standard)

-- For the host ---------------------------------------------------------------------------------

local fail = host.fail

-- Calls a function, and reports its errors to the host.
local function protected(body)
    local ok, result = xpcall(body, describe)
    if not ok then fail(result) end
    return result
end

local function call_function(place, argument)
    return protected(function() return callbacks[place](argument) end)
end

-- A script that reads a cost after a change makes the host call its cost function, in the middle of
-- that read. lupa calls a function on the stack of the coroutine that handed it over, and the
-- script's own are in use then. So one that has nothing else to do hands it over a second time.
local spare = coroutine.create(function(f) host.keep_call_function(f) end)
debug.getregistry()[spare] = true
coroutine.resume(spare, call_function)

return {
    run_source = function(source, name)
        local chunk, problem = compile(source, "@" .. name)
        protected(chunk or fail(problem))
    end,
    call_rule = function(hook, settings_changed, a, b, c, d, e)
        return protected(function() return call_rule(hook, settings_changed, a, b, c, d, e) end)
    end,
    call_function = call_function,
    call_back = function(place) protected(callbacks[place]) end,
    report = function() fail(callbacks[MESSAGE]) end, -- of a callback that C has called
    pcall = pcall,
    arm = halting.arm,
    run_finalizers = finalizers.run_all,
    close = finalizers.close,
}
