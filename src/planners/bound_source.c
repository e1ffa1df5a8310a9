#include "planners/bound_source.h"

Status bound_source_open(const char *name, BoundSource *source, Error *error) {
    *source = (BoundSource){0};
    return plugin_is_named(name) ? plugin_open(name, PLUGIN_BOUND, &source->plugin, error)
                                 : heuristic_find(name, &source->built_in, error);
}

typedef struct {
    const Places *places;
    PluginSession session;
    State state;
} PluginBound;

static double ask_plugin(void *context, SearchState state) {
    PluginBound *bound = context;
    places_widen(bound->places, state, &bound->state);
    return plugin_bound_m(&bound->session, &bound->state);
}

static void end_session(void *context) {
    plugin_session_end(&((PluginBound *)context)->session);
    free(context);
}

Status bound_source_make(const void *bound_source, const Places *places, TourFinder *finder,
                         Budget budget, Heuristic *heuristic, Error *error) {
    const BoundSource *source = bound_source;
    if (source->built_in)
        return source->built_in(places, finder, budget, heuristic, error);
    PluginBound *bound = NEW(PluginBound, 1);
    if (!bound)
        return FAIL_NO_MEMORY(error);
    bound->places = places;
    *heuristic = (Heuristic){ask_plugin, end_session, bound};
    return plugin_session_begin(&source->plugin, finder, &bound->session, error);
}

void bound_source_close(BoundSource *source) {
    plugin_close(&source->plugin);
}
