#include "courses/effort.h"

#include "tours/tour_finder.h"

enum { MOST_WORLDS = 4000, MOST_LIKELY_LEGS = 200000 };

/* With too many targets to search, the solver leaves more of the budget. */
static const double share_after_a_search = 0.03, share_without_a_search = 0.07;
static const double least_seconds_for_a_result = 0.02;

/* A mission seldom makes more attempts than the graph has nodes. */
static Work legs_in_a_mission(const Problem *problem) {
    int nodes = problem->graph->nodes.count;
    return 1 + (problem->stochastic_count < nodes ? problem->stochastic_count : nodes);
}

Work effort_of_a_mission(const Problem *problem, size_t memory_bytes) {
    TourStyle style = tour_style_optimistic(problem, memory_bytes);
    Work legs = legs_in_a_mission(problem), stops = problem->target_count + 1;
    double failures = 0;
    for (int i = 0; i < problem->stochastic_count; i++)
        failures += problem->stochastic[i].p_blocked * (double)legs / problem->stochastic_count;
    /* Exact tours halve with each target visited, and those of local search shrink by degrees. */
    double tours = style.exact ? fmin(failures, 1.5) : 1 + failures / 3;
    Work trees = stops * (4 * problem->graph->nodes.count + problem->graph->edges.count / 40);
    return 600 * legs +
           (Work)(tours * (double)tour_style_work(problem, style) + failures * (double)trees);
}

static Work clamp(Work value, Work least, Work most) {
    return value < least ? least : value > most ? most : value;
}

Effort effort_within(const Problem *problem, const Budget *budget, double share, uint64_t series) {
    Work work = (Work)(share * (double)budget_worth(budget));
    Work missions = work / effort_of_a_mission(problem, budget->bytes);
    return (Effort){.exact_work = work / 2,
                    .likely_legs =
                        clamp(missions * legs_in_a_mission(problem) / 4, 0, MOST_LIKELY_LEGS),
                    .worlds = (int)clamp(missions / 2, FEWEST_WORLDS, MOST_WORLDS),
                    .series = series,
                    .stop = budget->stop};
}

Effort effort_for_a_result(const Problem *problem, const Budget *budget, uint64_t series) {
    double share = problem->target_count > MOST_TARGETS_FOR_EXACT_TOURS ? share_without_a_search
                                                                        : share_after_a_search;
    Budget ample = *budget;
    if (ample.seconds > 0)
        ample.seconds = fmax(ample.seconds, least_seconds_for_a_result / share);
    return effort_within(problem, &ample, share, series);
}
