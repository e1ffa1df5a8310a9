#include "planners/bound_source.h"

Status bound_source_open(const char *name, BoundSource *source, Error *error) {
    *source = (BoundSource){0};
    return plugin_is_named(name) ? plugin_open(name, PLUGIN_BOUND, &source->plugin, error)
                                 : heuristic_find(name, &source->built_in, error);
}

static double ask_plugin(void *context, State state) {
    return plugin_bound_m(context, state);
}

static void end_session(void *context) {
    plugin_session_free(context);
}

Status bound_source_make(const BoundSource *source, TourFinder *finder, Budget budget,
                         Heuristic *heuristic, Error *error) {
    if (source->built_in)
        return source->built_in(finder, budget, heuristic, error);
    PluginSession *session;
    Status status = plugin_session_create(&source->plugin, finder, &session, error);
    *heuristic = (Heuristic){ask_plugin, end_session, session};
    return status;
}

void bound_source_close(BoundSource *source) {
    plugin_close(&source->plugin);
}
