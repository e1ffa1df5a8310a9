/* Our side of include/pcctp/plugin.h. */
#pragma once

#include "tours/tour_finder.h"

typedef enum { PLUGIN_PLANNER, PLUGIN_BOUND } PluginRole;

typedef struct {
    void *library;     /* NULL for callbacks of the program that we are part of */
    const void *entry; /* a pcctp_plugin, of this ABI: */
    int abi;
    void *user; /* what ABI 2's `problem->user` starts as */
} Plugin;

/* What a plug-in carries through one mission. It starts as zeros. */
typedef struct {
    _Alignas(max_align_t) unsigned char own[256];
    /* Ours, for heuristic tours. */
    uint64_t closed_hash; /* of the edges that `order` avoids; 0 if it is out of date */
    int known_count;      /* of edges, at the last decision */
    TargetOrder order;
} PluginMemory;

/* A plug-in at work on one graph. All zeros is safe to end. */
typedef struct {
    const struct PluginAbi *abi;
    void *own;
} PluginSession;

/* Whether a planner's or a bound's name is that of a shared library. */
bool plugin_is_named(const char *name);

/* Close it even after a failure. */
Status plugin_open(const char *path, PluginRole role, Plugin *plugin, Error *error);
void plugin_close(Plugin *plugin);

/* PCCTP_PLANNER_FAILED if the problem is too wide for that ABI. 0, for no plug-in, takes any. */
Status plugin_check_width(int abi, const Problem *problem, Error *error);

Status plugin_session_begin(const Plugin *plugin, TourFinder *finder, PluginSession *session,
                            Error *error);
void plugin_session_end(PluginSession *session);

Status plugin_decide(PluginSession *session, const State *state, PluginMemory *memory, int *edge,
                     Error *error);
double plugin_bound_m(PluginSession *session, const State *state);

/* What an ABI 2 plug-in's `decide` would be given. */
typedef struct {
    const struct pcctp_problem *problem;
    const struct pcctp_state *state;
} PluginView;

/* For a caller that decides by itself. The view lasts until the session's next call. */
PluginView plugin_abi2_show(PluginSession *session, const State *state, PluginMemory *memory);
