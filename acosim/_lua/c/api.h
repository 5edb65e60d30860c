/* The part of Lua's C API that we use, found at run time in lupa's own module for each version.
 * Nothing is linked against Lua, so both versions can live in one process. */
#ifndef ACOSIM_LUA_API_H
#define ACOSIM_LUA_API_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct lua_State lua_State;
typedef int (*lua_CFunction)(lua_State *L);

enum { LUA_TNIL = 0, LUA_TNUMBER = 3, LUA_TSTRING = 4, LUA_MULTRET = -1 };

typedef struct {
    bool is_51;
    int registry, upvalues; /* pseudo-indices; upvalue i is at `upvalues - i` */

    int (*gettop)(lua_State *);
    void (*settop)(lua_State *, int);
    int (*type)(lua_State *, int);
    void *(*touserdata)(lua_State *, int);
    const char *(*tolstring)(lua_State *, int, size_t *);
    void (*pushvalue)(lua_State *, int);
    void (*pushnil)(lua_State *);
    void (*pushboolean)(lua_State *, int);
    void (*pushnumber)(lua_State *, double);
    void (*pushcclosure)(lua_State *, lua_CFunction, int);
    void (*createtable)(lua_State *, int, int);
    void (*setfield)(lua_State *, int, const char *);
    void (*rawset)(lua_State *, int);
    int (*setmetatable)(lua_State *, int);
    int (*ref)(lua_State *, int);

    /* These differ between the versions: call them through the functions below. */
    struct {
        double (*tonumber)(lua_State *, int);
        void *(*newuserdata)(lua_State *, size_t);
        void (*getfield)(lua_State *, int, const char *);
        void (*rawget)(lua_State *, int);
        void (*rawgeti)(lua_State *, int, int);
        void (*rawseti)(lua_State *, int, int);
        void (*pushlstring)(lua_State *, const char *, size_t);
        void (*insert)(lua_State *, int);
        void (*call)(lua_State *, int, int);
        int (*pcall)(lua_State *, int, int, int);
    } v51;
    struct {
        double (*tonumberx)(lua_State *, int, int *);
        void (*pushinteger)(lua_State *, long long);
        void *(*newuserdatauv)(lua_State *, size_t, int);
        int (*getfield)(lua_State *, int, const char *);
        int (*rawget)(lua_State *, int);
        int (*rawgeti)(lua_State *, int, long long);
        void (*rawseti)(lua_State *, int, long long);
        const char *(*pushlstring)(lua_State *, const char *, size_t);
        void (*rotate)(lua_State *, int, int);
        void (*callk)(lua_State *, int, int, intptr_t, void *);
        int (*pcallk)(lua_State *, int, int, int, intptr_t, void *);
    } v54;
} lua_api;

/* From the library at `path`, which must be loaded already. False if it lacks a function. */
bool lua_api_find(lua_api *api, const char *path, bool is_51);

/* A thread of Lua, with its version's functions. */
typedef struct {
    const lua_api *api;
    lua_State *L;
} lua_thread;

static inline double lua_to_number(lua_thread t, int index) {
    return t.api->is_51 ? t.api->v51.tonumber(t.L, index) : t.api->v54.tonumberx(t.L, index, NULL);
}

static inline void lua_push_integer(lua_thread t, int64_t value) {
    if (t.api->is_51) t.api->pushnumber(t.L, (double)value);
    else t.api->v54.pushinteger(t.L, value);
}

static inline void lua_push_bytes(lua_thread t, const void *bytes, size_t size) {
    if (t.api->is_51) t.api->v51.pushlstring(t.L, bytes, size);
    else t.api->v54.pushlstring(t.L, bytes, size);
}

static inline void *lua_new_userdata(lua_thread t, size_t size) {
    return t.api->is_51 ? t.api->v51.newuserdata(t.L, size)
                        : t.api->v54.newuserdatauv(t.L, size, 0);
}

static inline void lua_get_field(lua_thread t, int table, const char *name) {
    if (t.api->is_51) t.api->v51.getfield(t.L, table, name);
    else t.api->v54.getfield(t.L, table, name);
}

static inline void lua_raw_get(lua_thread t, int table) {
    if (t.api->is_51) t.api->v51.rawget(t.L, table);
    else t.api->v54.rawget(t.L, table);
}

static inline void lua_get_item(lua_thread t, int table, int index) {
    if (t.api->is_51) t.api->v51.rawgeti(t.L, table, index);
    else t.api->v54.rawgeti(t.L, table, index);
}

static inline void lua_set_item(lua_thread t, int table, int index) {
    if (t.api->is_51) t.api->v51.rawseti(t.L, table, index);
    else t.api->v54.rawseti(t.L, table, index);
}

static inline void lua_insert(lua_thread t, int index) {
    if (t.api->is_51) t.api->v51.insert(t.L, index);
    else t.api->v54.rotate(t.L, index, 1);
}

static inline void lua_call(lua_thread t, int arguments, int results) {
    if (t.api->is_51) t.api->v51.call(t.L, arguments, results);
    else t.api->v54.callk(t.L, arguments, results, 0, NULL);
}

/* Of a function without arguments or results. False if it failed, leaving the message. */
static inline bool lua_try(lua_thread t, int handler) {
    return !(t.api->is_51 ? t.api->v51.pcall(t.L, 0, 0, handler)
                          : t.api->v54.pcallk(t.L, 0, 0, handler, 0, NULL));
}

#endif
