-- Ends a script when the host says so: at an interrupt, at the time limit or on os.exit.
--
-- A hook asks the host now and then, which also lets Python see signals. Once the answer is yes, it
-- raises an error at every instruction, so that no pcall can hold on. The rest of this file covers
-- the code that the hook would miss.
local host, errors = ...

local error, select, type = error, select, type
local getinfo, sethook, traceback = debug.getinfo, debug.sethook, debug.traceback
local create, running, status = coroutine.create, coroutine.running, coroutine.status
local halted, standard = host.halted, errors.standard
local own_source = getinfo(1, "S").source

local POLL_INSTRUCTIONS = 100000
local poll
local cut_off = setmetatable({}, { __mode = "k" }) -- coroutines that Lua may never hook again

local function halt_soon() sethook(poll, "", 1) end

local function halt()
    halt_soon()
    cut_off[running() or false] = true
    error("halted", 0)
end

function poll()
    if not halted() then return end
    -- The host's own code must get to finish: it is what reports back.
    if getinfo(2, "S").source == own_source then halt_soon() else halt() end
end

local function unless_halted(...)
    if halted() then halt() end
    return ...
end

-- Coroutines: each has its own hook, and a halt in one must reach the one that resumed it ---------

local function new_thread(body)
    local thread = create(function(...) return body(...) end)
    sethook(thread, poll, "", POLL_INSTRUCTIONS)
    return thread
end

local function expect(kind, value, name)
    if type(value) == kind then return end
    errors.raise("bad argument #1 to '" .. name .. "' (" .. kind .. " expected, got " .. type(value) .. ")")
end

function coroutine.create(body)
    expect("function", body, "create")
    return new_thread(unless_halted(body))
end

local raw_resume = coroutine.resume
local function resume(thread, ...)
    expect("thread", thread, "resume")
    return unless_halted(raw_resume(thread, ...))
end
coroutine.resume = resume

local raw_close = coroutine.close and standard(coroutine, "close")
local function close(thread)
    if cut_off[thread] and status(thread) == "dead" then return false, "halted" end
    return unless_halted(raw_close(thread))
end
coroutine.close = raw_close and close

local function unwrapped(thread, ok, ...)
    if ok then return ... end
    local problem = ...
    if raw_close and status(thread) == "dead" then
        local closed, last_problem = close(thread)
        if not closed then problem = last_problem end
    end
    error(type(problem) == "string" and errors.where() .. problem or problem, 0)
end

function coroutine.wrap(body)
    expect("function", body, "wrap")
    local thread = new_thread(unless_halted(body))
    return function(...) return unwrapped(thread, resume(thread, ...)) end
end

-- Message handlers: for an error from a hook, Lua runs them without hooks -------------------------

-- The wrapper ends in a tail call, which debug.getinfo shows as one more level on Lua 5.1. The same
-- is true of a hook that with_polling wraps.
local xpcall = xpcall
function _G.xpcall(body, handler, ...)
    if handler == traceback then return xpcall(body, handler, ...) end
    if type(handler) ~= "function" then errors.raise("bad argument #2 to 'xpcall' (function expected)") end
    return xpcall(body, function(problem)
        if halted() then return problem end
        return handler(problem)
    end, ...)
end

-- The script's own hooks: a thread has only one ---------------------------------------------------

local function with_polling(hook, mask, count)
    if hook == nil or hook == poll then return poll, "", POLL_INSTRUCTIONS end
    if not host.has_time_limit or type(hook) ~= "function" then return hook, mask, count end
    local counts = type(count) == "number" and count > 0
    return function(event, line)
        if halted() then return halt_soon() end
        if counts or event ~= "count" then return hook(event, line) end
    end, mask, counts and count or POLL_INSTRUCTIONS
end

local checked_sethook = standard(debug, "sethook")
function debug.sethook(...)
    if type((...)) == "thread" then return checked_sethook(..., with_polling(select(2, ...))) end
    return checked_sethook(with_polling(...))
end

return {
    halt = halt,
    halt_soon = halt_soon,
    arm = function() sethook(poll, "", POLL_INSTRUCTIONS) end,
    -- Calls body under a hook, even from where Lua allows none. Returns as pcall does.
    watched = function(body, argument) return raw_resume(new_thread(body), argument) end,
}
