/* A planner in this process: the callbacks of a program that uses the library, or a plug-in that it
 * names. */
#include <string.h>

#include "planners/kinds.h"

_Static_assert(sizeof(PluginMemory) <= sizeof(Memory), "a voyage must be able to carry it");

static Status open_planner(Planner *planner, const char *path, Error *error) {
    planner->own = ARENA_NEW(&planner->arena, PluginSession, 1);
    if (!planner->own)
        return FAIL_NO_MEMORY(error);
    return path ? plugin_open(path, PLUGIN_PLANNER, &planner->plugin, error) : PCCTP_OK;
}

static Status prepare(Planner *planner, Error *error) {
    return plugin_session_begin(&planner->plugin, planner->finder, planner->own, error);
}

static Status decide(Planner *planner, const State *state, Memory *memory, int *edge,
                     Error *error) {
    PluginMemory carried;
    memcpy(&carried, memory, sizeof carried);
    Status status = plugin_decide(planner->own, state, &carried, edge, error);
    memcpy(memory, &carried, sizeof carried);
    return status;
}

static void release(Planner *planner) {
    if (planner->own)
        plugin_session_end(planner->own);
}

static void close_planner(Planner *planner) {
    release(planner);
    plugin_close(&planner->plugin);
}

const PlannerKind hosted_planner = {.name = "hosted",
                                    .takes_argument = true,
                                    .open = open_planner,
                                    .prepare = prepare,
                                    .decide = decide,
                                    .release = release,
                                    .close = close_planner};
