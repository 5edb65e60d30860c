/* Ties a Lua state to a simulation, so that calls between them need no Python.
 *
 * Each C function stands in front of the checked function of the same name. It serves a call that
 * is well formed and succeeds, and hands on any other, so every message is written once. */
#ifndef ACOSIM_LUA_LINK_H
#define ACOSIM_LUA_LINK_H

#include "aco.h"
#include "api.h"
#include "base/random.h"

/* The memory is Lua's, so that it outlasts every call. */
typedef struct {
    /* The host keeps these up to date. */
    int vertices; /* 0 without a problem */
    int64_t arcs;
    bool has_tours;
    int64_t problems; /* how many there have been */
    aco_sim *sim;     /* NULL until there is a colony */
    int *scratch;     /* room for all vertices twice, if there is one */
    aco_stream *stream;
    bool replays_pheromones; /* the host must see each one that is set, to set it again later */

    lua_thread main;
    int callbacks;   /* their table in the registry */
    int64_t work;    /* since the host last had a chance to halt the script */
    bool busy;       /* a function is allocating, and so finalizers must wait */
    bool reweighted; /* the next to read a solution or a distance pays for it */
    aco_ant *asked;  /* what is to be costed... */
    int place;       /* ...by that callback */
} acosim_link;

/* The table of callbacks also holds the message handler, the message of one that failed, and the C
 * function behind acosim_link_cost. */
enum { ACOSIM_HANDLER = 1, ACOSIM_MESSAGE = 2, ACOSIM_COSTING = 3 };

/* Call once for a version, before any state of it is linked. Returns the name of the function for
 * package.loadlib to find, or NULL if Lua's API is out of reach.
 *
 * That function takes the bytes of an `acosim_link **` to fill, the table of checked functions, in
 * which it puts the C functions, and the table of callbacks. */
const char *acosim_link_prepare(const char *lupa_path, bool is_51);
/* Runs a callback from a function that the main thread has called. False if it failed. */
bool acosim_link_call(acosim_link *link, int callback);
/* Likewise, for a callback that takes a list and is sure to return a number, which is its cost. */
bool acosim_link_cost(acosim_link *link, int place, aco_ant *solution);

/* ---- functions.c ---- */

enum { ACOSIM_DECLINED = -1 };

typedef struct {
    const char *name;
    /* Returns its number of results, or ACOSIM_DECLINED with the stack as it was. NULL for a
     * function of one argument and the problem alone, whose answers are remembered. */
    int (*serve)(lua_thread lua, acosim_link *link);
    enum {
        ACOSIM_ANY_TIME,
        ACOSIM_READS,
        ACOSIM_READS_COSTS,
        ACOSIM_CHANGES
    } use; /* of the colony */
} acosim_function;

extern const acosim_function acosim_functions[]; /* ends with a NULL name */

#endif
