/* Our side of include/pcctp/plugin.h. */
#pragma once

#include <pcctp/plugin.h>

#include "search/heuristic.h"

typedef enum { PLUGIN_PLANNER, PLUGIN_BOUND } PluginRole;

typedef struct {
    void *library;
    const pcctp_plugin *entry;
} Plugin;

/* A plug-in at work on one graph. */
typedef struct PluginSession PluginSession;

/* Whether a planner's or a bound's name is that of a shared library. */
bool plugin_is_named(const char *name);

/* Close it even after a failure. */
Status plugin_open(const char *path, PluginRole role, Plugin *plugin, Error *error);
void plugin_close(Plugin *plugin);

Status plugin_session_create(const Plugin *plugin, TourFinder *finder, PluginSession **created,
                             Error *error);
void plugin_session_free(PluginSession *session);

int plugin_decide(PluginSession *session, const State *state, void *memory);
double plugin_bound_m(PluginSession *session, const State *state);
