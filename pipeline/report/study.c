#include "pipeline/report/study.h"

#include <math.h>
#include <string.h>

const char *const grouping_names[] = {"targets", "windy_edges", "stochastic_edges"};

static const char *describe_inputs(const RunHeader *header) {
    if (header->from_graph_files)
        return header->simulated ? "graph files, some or all simulated" : "graph files";
    if (header->generated_lakes)
        return header->simulated_imagery ? "generated lakes, simulated imagery"
                                         : "generated (simulated) lakes, real imagery";
    return header->simulated ? "real lake outlines, simulated imagery"
                             : "real lake outlines, real imagery";
}

static bool is_unproven(const Study *study, const InstanceRow *instance) {
    if (study->pcctp == NO_PLANNER)
        return false;
    const OutcomeRow *outcome = study_outcome(study, instance, study->pcctp);
    return !outcome->failure && !outcome->optimal;
}

static Status sort_instances(Study *study, Error *error) {
    const Tables *tables = &study->results->tables;
    int last_lake = -1;
    for (int i = 0; i < tables->instances.count; i++) {
        const InstanceRow *instance = &tables->instances.items[i];
        if (instance->fate != FATE_KEPT)
            continue;
        InstanceList *list = is_unproven(study, instance) ? &study->unproven : &study->compared;
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers
        if (!ARRAY_PUSH(list, instance))
            return FAIL_NO_MEMORY(error);
        if (list == &study->compared && instance->lake != last_lake) {
            study->compared_lakes++;
            last_lake = instance->lake;
        }
    }
    return PCCTP_OK;
}

Status study_open(const char *folder, const ReportOptions *options, Study *study, Error *error) {
    *study = (Study){.options = options};
    TRY(results_open(folder, &study->results, error));
    const Tables *tables = &study->results->tables;
    study->inputs = describe_inputs(&study->results->header);
    study->planners = study->results->header.planners;
    study->pcctp = study_find_planner(study, "pcctp");
    study->tsp = study_find_planner(study, "tsp");
    TRY(sort_instances(study, error));
    TRY(funnel_add(&study->funnel, tables, error));
    return sample_create(tables->instances.count, options->bootstrap_samples, &study->sample,
                         error);
}

void study_close(Study *study) {
    sample_free(study->sample);
    funnel_free(&study->funnel);
    free(study->compared.items);
    free(study->unproven.items);
    results_close(study->results);
    *study = (Study){0};
}

int study_find_planner(const Study *study, const char *name) {
    for (int planner = 0; planner < study->planners.count; planner++)
        if (strcmp(study->planners.items[planner], name) == 0)
            return planner;
    return NO_PLANNER;
}

const LakeRow *study_lake(const Study *study, const InstanceRow *instance) {
    return &study->results->tables.lakes.items[instance->lake];
}

const OutcomeRow *study_outcome(const Study *study, const InstanceRow *instance, int planner) {
    return &study->results->tables.outcomes.items[instance->first_outcome + planner];
}

static int grouping_value(Grouping by, const InstanceRow *instance) {
    if (by == BY_TARGETS)
        return instance->targets;
    return by == BY_WINDY_EDGES ? instance->windy_edges : instance->stochastic_edges;
}

static bool group_holds(Group group, const InstanceRow *instance) {
    int value = grouping_value(group.by, instance);
    return value >= group.least && value <= group.most;
}

int group_size(Group group, const InstanceList *instances) {
    int size = 0;
    for (int i = 0; i < instances->count; i++)
        size += group_holds(group, instances->items[i]);
    return size;
}

/* The least value above `after` that an instance has, or -1. The numbers of targets were chosen by
 * the user, so they count even where every instance was left out. */
static int next_value(const Study *study, Grouping by, int after) {
    const Tables *tables = &study->results->tables;
    int next = -1;
    for (int i = 0; i < tables->instances.count; i++) {
        const InstanceRow *instance = &tables->instances.items[i];
        int value = grouping_value(by, instance);
        if ((by == BY_TARGETS || instance->fate == FATE_KEPT) && value > after &&
            (next < 0 || value < next))
            next = value;
    }
    return next;
}

Group study_first_group(const Study *study, Grouping by) {
    int value = next_value(study, by, -1);
    return value < 0 ? (Group){by, 0, 0} : (Group){by, value, value};
}

void study_next_group(const Study *study, Group *group) {
    enum { WIDEST_GAP_SHOWN = 10 };
    int value = next_value(study, group->by, group->most);
    if (value >= 0 && group->by != BY_TARGETS && value - group->most <= WIDEST_GAP_SHOWN)
        value = group->most + 1;
    group->least = group->most = value;
}

static const OutcomeRow *finished(const Study *study, const InstanceRow *instance, int planner) {
    if (planner == NO_PLANNER)
        return NULL;
    const OutcomeRow *outcome = study_outcome(study, instance, planner);
    return outcome->failure ? NULL : outcome;
}

double measure_regret_m(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *outcome = finished(study, instance, planner);
    return outcome ? outcome->expected_regret_m : NAN;
}

double measure_seconds(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *outcome = finished(study, instance, planner);
    return outcome ? outcome->seconds : NAN;
}

bool costs_tie(double a_m, double b_m) {
    return fabs(a_m - b_m) <= 1e-6 * fmax(a_m, b_m);
}

double measure_saving_m(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *own = finished(study, instance, planner);
    const OutcomeRow *tsp = finished(study, instance, study->tsp);
    if (!own || !tsp)
        return NAN;
    if (costs_tie(own->expected_cost_m, tsp->expected_cost_m))
        return 0;
    return tsp->expected_cost_m - own->expected_cost_m;
}

double measure_saving_percent(const Study *study, const InstanceRow *instance, int planner) {
    double saving_m = measure_saving_m(study, instance, planner);
    if (isnan(saving_m) || saving_m == 0)
        return saving_m;
    return 100 * saving_m / study_outcome(study, instance, study->tsp)->expected_cost_m;
}

static Description describe(const Study *study, Group group, Measure *measure, int planner,
                            bool with_unproven) {
    const Tables *tables = &study->results->tables;
    sample_clear(study->sample);
    for (int i = 0; i < tables->instances.count; i++) {
        const InstanceRow *instance = &tables->instances.items[i];
        if (instance->fate == FATE_KEPT && group_holds(group, instance) &&
            (with_unproven || !is_unproven(study, instance)))
            sample_add(study->sample, instance->lake, measure(study, instance, planner));
    }
    return sample_describe(study->sample);
}

Description study_measure(const Study *study, Group group, Measure *measure, int planner) {
    return describe(study, group, measure, planner, false);
}

Description study_measure_kept(const Study *study, Group group, Measure *measure, int planner) {
    return describe(study, group, measure, planner, true);
}
