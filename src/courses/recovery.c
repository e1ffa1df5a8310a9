#include "courses/recovery.h"

#include "graph/causes.h"

Status recovery_init(Recovery *recovery, const Problem *model, const Graph *truth,
                     size_t tour_bytes, Error *error) {
    *recovery = (Recovery){.model = model};
    TRY(graph_view_independent(model->graph, &recovery->graph, error));
    for (int i = 0; i < truth->edges.count; i++) {
        Edge *edge = &recovery->graph.edges.items[i];
        if (edge->p_blocked == 0 && truth->edges.items[i].p_blocked > 0)
            edge->p_blocked = 0.5; /* optimistic tours do not ask how likely */
    }
    Problem *problem = &recovery->problem;
    TRY(problem_init(problem, &recovery->graph, error));
    recovery_restart(recovery);
    problem->work = model->work;
    return tour_finder_create(problem, tour_style_optimistic(problem, tour_bytes), &recovery->tours,
                              error);
}

void recovery_free(Recovery *recovery) {
    tour_finder_free(recovery->tours);
    problem_free(&recovery->problem);
    free(recovery->graph.edges.items);
}

void recovery_restart(Recovery *recovery) {
    problem_first_state(&recovery->problem, &recovery->seen);
    recovery->surprised = false;
}

void recovery_move(Recovery *recovery, State *believed, int edge, bool blocked) {
    recovery->surprised |= blocked && !state_is_ambiguous(recovery->model, believed, edge);
    if (!recovery->surprised)
        state_attempt(recovery->model, believed, edge, blocked);
    state_attempt(&recovery->problem, &recovery->seen, edge, blocked);
}
