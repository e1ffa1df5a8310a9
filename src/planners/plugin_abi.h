/* How a problem and its states are shown to a plug-in. Each ABI has a file of its own, since the
 * public header declares one at a time. */
#pragma once

#include "planners/plugin.h"

typedef struct PluginAbi {
    /* One block, for free(); NULL if memory runs out. */
    void *(*create)(const Plugin *plugin, TourFinder *finder);
    /* These call the plug-in's functions, if it has them. */
    int (*begin)(void *own);
    void (*end)(void *own);
    Status (*decide)(void *own, const State *state, PluginMemory *memory, int *edge, Error *error);
    double (*bound_m)(void *own, const State *state);
} PluginAbi;

extern const PluginAbi plugin_abi1, plugin_abi2;
