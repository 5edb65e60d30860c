#include "link.h"

#include <string.h>

/* Lua's hook counts instructions, and so would seldom look up between calls that take long; or a
 * script may have replaced it. After this much work a call goes to the host, which sees interrupts
 * and the time limit. */
enum { WORK_PER_POLL = 1 << 20, WORK_PER_CALL = 8 };
enum { ENTRY = 1, CHECKED = 2 }; /* the upvalues of a C function */

typedef struct {
    acosim_link *link;
    const acosim_function *function;
    int answers;     /* the remembered ones: a table in the registry... */
    int64_t problem; /* ...for this problem */
} entry;

/* A C function needs the API even to find its upvalues, so this cannot be one of them. */
static lua_api api_51, api_54;

/* ---- From Lua ---- */

/* An error passes through no frames but C's. */
static int hand_on(lua_thread lua) {
    lua.api->pushvalue(lua.L, lua.api->upvalues - CHECKED);
    lua_insert(lua, 1);
    lua_call(lua, lua.api->gettop(lua.L) - 1, LUA_MULTRET);
    return lua.api->gettop(lua.L);
}

static int remember(lua_thread lua, entry *self) {
    enum { KEY = 1, ANSWERS, ANSWER };
    const lua_api *api = lua.api;
    api->settop(lua.L, KEY);
    if (self->problem != self->link->problems) {
        api->createtable(lua.L, 0, 0);
        lua_set_item(lua, api->registry, self->answers);
        self->problem = self->link->problems;
    }
    lua_get_item(lua, api->registry, self->answers);
    api->pushvalue(lua.L, KEY);
    lua_raw_get(lua, ANSWERS);
    if (api->type(lua.L, ANSWER) != LUA_TNIL) return 1;

    api->settop(lua.L, ANSWERS);
    api->pushvalue(lua.L, api->upvalues - CHECKED);
    api->pushvalue(lua.L, KEY);
    lua_call(lua, 1, 1);
    api->pushvalue(lua.L, KEY);
    api->pushvalue(lua.L, ANSWER);
    api->rawset(lua.L, ANSWERS);
    return 1;
}

static bool may_serve(const acosim_link *link, const acosim_function *function) {
    if (function->use == ACOSIM_ANY_TIME) return true;
    if (!link->sim) return false;
    if (function->use == ACOSIM_READS_COSTS) return !aco_sim_awaits_cost_function(link->sim);
    return function->use == ACOSIM_READS || !aco_sim_is_costing(link->sim);
}

static int enter(lua_thread lua) {
    entry *self = lua.api->touserdata(lua.L, lua.api->upvalues - ENTRY);
    acosim_link *link = self->link;
    link->busy = false; /* in case the last one ran out of memory */
    if (!self->function->serve) return remember(lua, self);
    if ((link->work += WORK_PER_CALL) > WORK_PER_POLL) link->work = 0;
    else if (may_serve(link, self->function)) {
        int results = self->function->serve(lua, link);
        if (results != ACOSIM_DECLINED) return results;
    }
    return hand_on(lua);
}

static int enter_51(lua_State *L) { return enter((lua_thread){&api_51, L}); }
static int enter_54(lua_State *L) { return enter((lua_thread){&api_54, L}); }

/* ---- To Lua ---- */

bool acosim_link_call(acosim_link *link, int callback) {
    const lua_thread lua = link->main;
    const int table = lua.api->gettop(lua.L) + 1;
    lua_get_item(lua, lua.api->registry, link->callbacks);
    lua_get_item(lua, table, ACOSIM_HANDLER);
    lua_get_item(lua, table, callback);
    const bool succeeded = lua_try(lua, table + 1);
    if (!succeeded) lua_set_item(lua, table, ACOSIM_MESSAGE); /* has a place, so cannot fail */
    lua.api->settop(lua.L, table - 1);
    return succeeded;
}

/* Making the list can fail, so even that is done under acosim_link_call. */
static int cost_asked(lua_thread lua) {
    const acosim_link *link = lua.api->touserdata(lua.L, lua.api->upvalues - 1);
    aco_ant *asked = link->asked;
    lua_get_item(lua, lua.api->registry, link->callbacks);
    lua_get_item(lua, -1, link->place);
    lua.api->createtable(lua.L, asked->count, 0);
    for (int i = 0; i < asked->count; i++) {
        lua_push_integer(lua, asked->answer[i]);
        lua_set_item(lua, -2, i + 1);
    }
    lua_call(lua, 1, 1);
    asked->cost = lua_to_number(lua, -1);
    return 0;
}

static int cost_asked_51(lua_State *L) { return cost_asked((lua_thread){&api_51, L}); }
static int cost_asked_54(lua_State *L) { return cost_asked((lua_thread){&api_54, L}); }

bool acosim_link_cost(acosim_link *link, int place, aco_ant *solution) {
    link->asked = solution;
    link->place = place;
    return acosim_link_call(link, ACOSIM_COSTING);
}

/* ---- Linking ---- */

static int open_link(lua_thread lua) {
    enum { ADDRESS = 1, FUNCTIONS, CALLBACKS };
    const lua_api *api = lua.api;
    acosim_link *link = lua_new_userdata(lua, sizeof *link), **slot;
    api->pushcclosure(lua.L, api->is_51 ? cost_asked_51 : cost_asked_54,
                      1); /* and keeps it alive */
    lua_set_item(lua, CALLBACKS, ACOSIM_COSTING);
    api->pushvalue(lua.L, CALLBACKS);
    *link = (acosim_link){.main = lua, .callbacks = api->ref(lua.L, api->registry)};

    for (const acosim_function *function = acosim_functions; function->name; function++) {
        entry *self = lua_new_userdata(lua, sizeof *self);
        *self = (entry){.link = link, .function = function};
        if (!function->serve) {
            api->createtable(lua.L, 0, 0);
            self->answers = api->ref(lua.L, api->registry);
        }
        lua_get_field(lua, FUNCTIONS, function->name);
        api->pushcclosure(lua.L, api->is_51 ? enter_51 : enter_54, 2);
        api->setfield(lua.L, FUNCTIONS, function->name);
    }
    memcpy(&slot, api->tolstring(lua.L, ADDRESS, NULL), sizeof slot);
    *slot = link;
    return 0;
}

__attribute__((visibility("default"))) int acosim_open_51(lua_State *L),
    acosim_open_54(lua_State *L);
int acosim_open_51(lua_State *L) { return open_link((lua_thread){&api_51, L}); }
int acosim_open_54(lua_State *L) { return open_link((lua_thread){&api_54, L}); }

const char *acosim_link_prepare(const char *lupa_path, bool is_51) {
    if (!lua_api_find(is_51 ? &api_51 : &api_54, lupa_path, is_51)) return NULL;
    return is_51 ? "acosim_open_51" : "acosim_open_54";
}
