#include "mission/trial/series.h"

#include "base/random.h"
#include "mission/describe.h"

enum { MOST_LABELS_IN_A_LINE = 32 };

static uint64_t seed_of(const Series *series, int trial) {
    return seed_for(series->request.seed, "trial", (uint64_t)trial);
}

void series_world(const Series *series, int trial, EdgeSet *blocked) {
    if (series->request.world_is_given)
        *blocked = series->request.blocked;
    else
        world_draw(series->setup->plan->graph,
                   &(Random){seed_for(seed_of(series, trial), "edges", 0)}, blocked);
}

Status series_run(const TrialSetup *setup, const SeriesRequest *request, Series *series,
                  Error *error) {
    int count = setup->options->count;
    *series = (Series){setup, *request, NEW(TrialResult, count), .count = count};
    if (!series->results)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < count; i++) {
        EdgeSet blocked;
        series_world(series, i, &blocked);
        TRY(trial_run(setup, &blocked, seed_of(series, i), &series->results[i],
                      i == request->shown ? &series->log : NULL, error));
    }
    return PCCTP_OK;
}

void series_free(Series *series) {
    if (!series)
        return;
    free(series->results);
    trial_log_free(&series->log);
    *series = (Series){0};
}

/* Names up to `most` of a trial's blocked edges, and returns how many there are. */
static int add_blocked(const Series *series, int trial, int most, Text *out) {
    const Plan *plan = series->setup->plan;
    EdgeSet blocked;
    series_world(series, trial, &blocked);
    int count = 0;
    FOR_EACH_EDGE (index, plan_problem(plan), &blocked)
        if (count++ < most)
            text_format(out, "%s%s", count > 1 ? " " : "",
                        plan->edges[plan_problem(plan)->stochastic[index].edge].label);
    return count;
}

typedef struct {
    int succeeded, came_home, reached, reachable, collisions;
    int attempts, wrongly_open, wrongly_blocked;
    double planned_m, driven_m, wasted_m, duration_s;
    double gps_squares, filter_squares; /* weighted by time */
} Totals;

static Totals add_up(const TrialResult *results, int count) {
    Totals totals = {0};
    for (const TrialResult *result = results; result < results + count; result++) {
        totals.succeeded += trial_succeeded(result);
        totals.came_home += result->came_home;
        totals.reached += result->sites_reached;
        totals.reachable += result->sites_reachable;
        totals.collisions += result->collisions;
        totals.attempts += result->attempts;
        totals.wrongly_open += result->wrongly_open;
        totals.wrongly_blocked += result->wrongly_blocked;
        totals.planned_m += result->planned_m;
        totals.driven_m += result->driven_m;
        totals.wasted_m += result->wasted_m;
        totals.duration_s += result->duration_s;
        totals.gps_squares += result->duration_s * result->gps_error_m * result->gps_error_m;
        totals.filter_squares +=
            result->duration_s * result->filter_error_m * result->filter_error_m;
    }
    return totals;
}

static void describe_totals(const Totals *totals, int count, Text *out) {
    const char *mean = count > 1 ? ", mean" : "";
    text_format(out, "Sites reached: %d of %d reachable\nDistance driven%s: ", totals->reached,
                totals->reachable, mean);
    describe_distance(totals->driven_m / count, out);
    text_add(out, " against ");
    describe_distance(totals->planned_m / count, out);
    text_format(out, " planned\nSpent on attempts given up%s: ", mean);
    describe_distance(totals->wasted_m / count, out);
    text_format(out, "\nTime%s: ", mean);
    describe_duration(totals->duration_s / count, out);
    text_format(
        out, "\nCollisions: %d\nEdges judged wrongly: %d of %d (%d taken as blocked, %d as open)\n",
        totals->collisions, totals->wrongly_blocked + totals->wrongly_open, totals->attempts,
        totals->wrongly_blocked, totals->wrongly_open);
    if (totals->duration_s > 0)
        text_format(out, "Position error (RMS): %.2f m filtered, %.2f m raw GPS\n",
                    sqrt(totals->filter_squares / totals->duration_s),
                    sqrt(totals->gps_squares / totals->duration_s));
}

void series_describe(const Series *series, Text *out) {
    Totals totals = add_up(series->results, series->count);
    text_format(out, "Reached every reachable site and came home: %d of %d\nCame home: %d of %d\n",
                totals.succeeded, series->count, totals.came_home, series->count);
    describe_totals(&totals, series->count, out);
}

void series_describe_shown(const Series *series, Text *out) {
    const TrialResult *result = &series->results[series->request.shown];
    Totals totals = add_up(result, 1);
    text_add(out, "Truly blocked: ");
    int blocked = add_blocked(series, series->request.shown, MOST_LABELS_IN_A_LINE, out);
    if (blocked > MOST_LABELS_IN_A_LINE)
        text_format(out, " and %d more, in trials.csv", blocked - MOST_LABELS_IN_A_LINE);
    text_add(out, blocked == 0 ? "none" : "");
    text_format(out, "\nCame home: %s\n", result->came_home ? "yes" : "no");
    describe_totals(&totals, 1, out);
}

void series_format_csv(const Series *series, Text *out) {
    text_add(out, "simulated_trial,blocked,succeeded,came_home,sites_reached,sites_reachable,"
                  "planned_m,driven_m,wasted_m,duration_s,collisions,attempts,wrongly_blocked,"
                  "wrongly_open,filter_error_m,gps_error_m\n");
    for (int i = 0; i < series->count; i++) {
        const TrialResult *result = &series->results[i];
        text_format(out, "%d,", i + 1);
        add_blocked(series, i, MOST_STOCHASTIC_EDGES, out);
        text_format(out, ",%d,%d,%d,%d,%.1f,%.1f,%.1f,%.1f,%d,%d,%d,%d,%.3f,%.3f\n",
                    trial_succeeded(result), result->came_home, result->sites_reached,
                    result->sites_reachable, result->planned_m, result->driven_m, result->wasted_m,
                    result->duration_s, result->collisions, result->attempts,
                    result->wrongly_blocked, result->wrongly_open, result->filter_error_m,
                    result->gps_error_m);
    }
}
