#define _GNU_SOURCE
#include "api.h"

#include <dlfcn.h>
#include <string.h>

/* `slot` is the address of a pointer to a function. */
static bool find(void *library, const char *name, void *slot) {
    void *symbol = dlsym(library, name);
    memcpy(slot, &symbol, sizeof symbol);
    return symbol != NULL;
}

#define FIND(group, name) find(library, "lua_" #name, &(group).name)

static bool find_51(lua_api *api, void *library) {
    api->registry = -10000;
    api->upvalues = -10002;
    return FIND(api->v51, tonumber) && FIND(api->v51, newuserdata) && FIND(api->v51, getfield) &&
           FIND(api->v51, rawget) && FIND(api->v51, rawgeti) && FIND(api->v51, rawseti) &&
           FIND(api->v51, pushlstring) && FIND(api->v51, insert) && FIND(api->v51, call) &&
           FIND(api->v51, pcall);
}

static bool find_54(lua_api *api, void *library) {
    api->registry = api->upvalues = -1001000;
    return FIND(api->v54, tonumberx) && FIND(api->v54, pushinteger) &&
           FIND(api->v54, newuserdatauv) && FIND(api->v54, getfield) && FIND(api->v54, rawget) &&
           FIND(api->v54, rawgeti) && FIND(api->v54, rawseti) && FIND(api->v54, pushlstring) &&
           FIND(api->v54, rotate) && FIND(api->v54, callk) && FIND(api->v54, pcallk);
}

bool lua_api_find(lua_api *api, const char *path, bool is_51) {
    void *library = dlopen(path, RTLD_LAZY | RTLD_NOLOAD); /* and it stays open */
    api->is_51 = is_51;
    return library && (is_51 ? find_51 : find_54)(api, library) && FIND(*api, gettop) &&
           FIND(*api, settop) && FIND(*api, type) && FIND(*api, touserdata) &&
           FIND(*api, tolstring) && FIND(*api, pushvalue) && FIND(*api, pushnil) &&
           FIND(*api, pushboolean) && FIND(*api, pushnumber) && FIND(*api, pushcclosure) &&
           FIND(*api, createtable) && FIND(*api, setfield) && FIND(*api, rawset) &&
           FIND(*api, setmetatable) && find(library, "luaL_ref", &api->ref);
}
