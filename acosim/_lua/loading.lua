-- Every way in which a script can load code or open a file passes by the host: see loading.py.
local bound, standard = ...

local error, type = error, type
local find, match = string.find, string.match
local compile, package = loadstring or load, package
local LUA_51 = _VERSION == "Lua 5.1"

-- require --------------------------------------------------------------------------------------

local function lua_searcher(place)
    local look = bound(place, "require")
    return function(name)
        local code, path = look(name, package.path)
        if not code then return LUA_51 and "\n\t" .. path or path end
        local chunk, problem = compile(code, "@" .. path)
        return chunk or error(problem, 0), path
    end
end

local c_module = bound("c_module", "require")
local function c_searcher(search, library_pattern)
    return function(name)
        c_module(match(name, library_pattern), package.cpath)
        return search(name)
    end
end

local searchers = package.searchers or package.loaders
local search_c, search_c_root = searchers[3], searchers[4]
searchers[2] = lua_searcher("module_beside_script")
searchers[3] = lua_searcher("module_on_path")
searchers[4] = c_searcher(search_c, ".*")
searchers[5] = c_searcher(search_c_root, "[^.]*")
searchers[6] = lua_searcher("module_elsewhere")

local c_library, load_library = bound("c_library", "loadlib"), standard(package, "loadlib")
function package.loadlib(path, ...)
    if type(path) == "string" then c_library(path) end
    return load_library(path, ...)
end

-- Files of code --------------------------------------------------------------------------------

local code_file, load_by_lua = bound("code_file", "loadfile"), standard(_G, "loadfile")
local function load_file(path, ...)
    local code = type(path) == "string" and code_file(path)
    if not code then return load_by_lua(path, ...) end
    if LUA_51 then return compile(code, "@" .. path) end
    return compile(code, "@" .. path, ...)
end

loadfile = load_file
function dofile(path)
    local chunk, problem = load_file(path)
    if not chunk then error(problem, 0) end
    return chunk()
end

-- Files of data --------------------------------------------------------------------------------

local looked_for, wrote = bound("looked_for", "open"), bound("wrote", "open")

local function noted(note, path, result, ...)
    if type(path) == "string" and (result or note == looked_for) then note(path) end
    return result, ...
end

local open = standard(io, "open")
function io.open(path, mode)
    local writes = type(mode) == "string" and find(mode, "[wa+]")
    return noted(writes and wrote or looked_for, path, open(path, mode))
end

for name, note in pairs { lines = looked_for, input = looked_for, output = wrote } do
    local use = standard(io, name)
    io[name] = function(...) return noted(note, (...), use(...)) end
end

local renamed, rename = bound("renamed"), standard(os, "rename")
function os.rename(old, new)
    if type(old) == "string" and type(new) == "string" then renamed(old, new) end
    return rename(old, new)
end

local flush, starting_command = bound("flush"), bound("starting_command")
for library, name in pairs { [os] = "execute", [io] = "popen" } do
    local start = standard(library, name)
    library[name] = function(...)
        flush()
        starting_command()
        return start(...)
    end
end
