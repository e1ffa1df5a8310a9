#include "planners/plugin.h"

#include <dlfcn.h>
#include <pcctp/plugin.h>
#include <string.h>

#include "planners/plugin_abi.h"

enum { ABI1_MOST_TARGETS = 20, ABI1_MOST_STOCHASTIC_EDGES = 32 };

static const PluginAbi *const abis[] = {&plugin_abi1, &plugin_abi2}; /* from 1 */

_Static_assert(sizeof((PluginMemory){0}.own) == PCCTP_MEMORY_BYTES, "as the header promises");

bool plugin_is_named(const char *name) {
    const char *extension = strrchr(name, '.');
    return extension && strcmp(extension, ".so") == 0;
}

Status plugin_open(const char *path, PluginRole role, Plugin *plugin, Error *error) {
    *plugin = (Plugin){0};
    /* Without a slash, dlopen would search the system's libraries. */
    Text located = {0};
    text_format(&located, "%s%s", strchr(path, '/') ? "" : "./", path);
    TRY(text_status(&located, error));
    plugin->library = dlopen(located.data, RTLD_NOW | RTLD_LOCAL);
    text_free(&located);
    if (!plugin->library)
        return FAIL(error, PCCTP_BAD_INPUT, "cannot load the plug-in: %s", dlerror());
    const pcctp_plugin *entry = plugin->entry = dlsym(plugin->library, "pcctp_plugin_entry");
    if (!entry)
        return FAIL(error, PCCTP_BAD_INPUT, "%s does not define pcctp_plugin_entry", path);
    /* The entry has the same layout in every ABI. */
    plugin->abi = entry->abi;
    if (entry->abi < 1 || entry->abi > COUNT_OF(abis))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s is built for plug-in ABI %d; this pcctp has 1 to %d", path, entry->abi,
                    COUNT_OF(abis));
    if (role == PLUGIN_PLANNER && !entry->decide)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no `decide`; name a bound as aostar:%s", path,
                    path);
    if (role == PLUGIN_BOUND && !entry->bound_m)
        return FAIL(error, PCCTP_BAD_INPUT, "%s has no `bound_m`", path);
    return PCCTP_OK;
}

void plugin_close(Plugin *plugin) {
    if (plugin->library)
        dlclose(plugin->library);
    *plugin = (Plugin){0};
}

Status plugin_check_width(int abi, const Problem *problem, Error *error) {
    if (abi != 1 || (problem->target_count <= ABI1_MOST_TARGETS &&
                     problem->stochastic_count <= ABI1_MOST_STOCHASTIC_EDGES))
        return PCCTP_OK;
    return FAIL(error, PCCTP_PLANNER_FAILED,
                "plug-in ABI 1 takes up to %d targets and %d stochastic edges, and this graph has "
                "%d and %d; to move to ABI 2, put `#define PCCTP_PLUGIN_ABI 2` before including "
                "pcctp/plugin.h, and use its arrays of bools as sets",
                ABI1_MOST_TARGETS, ABI1_MOST_STOCHASTIC_EDGES, problem->target_count,
                problem->stochastic_count);
}

Status plugin_session_begin(const Plugin *plugin, TourFinder *finder, PluginSession *session,
                            Error *error) {
    *session = (PluginSession){0};
    TRY(plugin_check_width(plugin->abi, tour_finder_problem(finder), error));
    const PluginAbi *abi = abis[plugin->abi - 1];
    void *own = abi->create(plugin, finder);
    if (!own)
        return FAIL_NO_MEMORY(error);
    int refusal = abi->begin(own);
    if (refusal) {
        free(own);
        return FAIL(error, PCCTP_PLANNER_FAILED, "the plug-in's `begin` returned %d", refusal);
    }
    *session = (PluginSession){abi, own};
    return PCCTP_OK;
}

void plugin_session_end(PluginSession *session) {
    if (session->own)
        session->abi->end(session->own);
    free(session->own);
    *session = (PluginSession){0};
}

Status plugin_decide(PluginSession *session, const State *state, PluginMemory *memory, int *edge,
                     Error *error) {
    return session->abi->decide(session->own, state, memory, edge, error);
}

double plugin_bound_m(PluginSession *session, const State *state) {
    return session->abi->bound_m(session->own, state);
}
