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

bool study_is_proven(const Study *study, const InstanceRow *instance) {
    for (int planner = 0; planner < study->planners.count; planner++) {
        const OutcomeRow *outcome = study_outcome(study, instance, planner);
        if (outcome->optimal && !outcome->failure)
            return true;
    }
    return false;
}

bool regret_is_sampled(const InstanceRow *instance, const OutcomeRow *outcome) {
    return !outcome->failure && (outcome->sampled || instance->privileged_sampled);
}

bool regret_is_heuristic(const InstanceRow *instance, const OutcomeRow *outcome) {
    return !outcome->failure && (outcome->heuristic_tours || instance->privileged_heuristic_tours);
}

static Status list_instances(Study *study, Error *error) {
    const Tables *tables = &study->results->tables;
    int last_lake = -1;
    for (int i = 0; i < tables->instances.count; i++) {
        const InstanceRow *instance = &tables->instances.items[i];
        if (instance->fate != FATE_KEPT)
            continue;
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are meant to be pointers
        if (!ARRAY_PUSH(&study->compared, instance))
            return FAIL_NO_MEMORY(error);
        study->compared_lakes += instance->lake != last_lake;
        last_lake = instance->lake;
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
    study->tsp = study_find_planner(study, BASELINE_PLANNER);
    TRY(list_instances(study, error));
    study->caveats = group_caveats(study, EVERY_INSTANCE);
    TRY(funnel_add(&study->funnel, tables, error));
    return sample_create(tables->instances.count, options->bootstrap_samples, &study->sample,
                         error);
}

void study_close(Study *study) {
    sample_free(study->sample);
    funnel_free(&study->funnel);
    free(study->compared.items);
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

bool group_holds(const Study *study, Group group, const InstanceRow *instance) {
    int value = grouping_value(group.by, instance);
    return value >= group.least && value <= group.most &&
           (group.proof == PROVEN_OR_NOT ||
            study_is_proven(study, instance) == (group.proof == PROVEN));
}

int group_size(const Study *study, Group group) {
    int size = 0;
    for (int i = 0; i < study->compared.count; i++)
        size += group_holds(study, group, study->compared.items[i]);
    return size;
}

Caveats group_caveats(const Study *study, Group group) {
    Caveats caveats = {0};
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        if (!group_holds(study, group, instance))
            continue;
        bool sampled = false, heuristic = false, other_model = false;
        for (int planner = 0; planner < study->planners.count; planner++) {
            sampled |= regret_is_sampled(instance, study_outcome(study, instance, planner));
            other_model |= study_outcome(study, instance, planner)->other_model;
            heuristic |= regret_is_heuristic(instance, study_outcome(study, instance, planner));
        }
        caveats.unproven += !study_is_proven(study, instance);
        caveats.sampled += sampled;
        caveats.other_model += other_model;
        caveats.heuristic += heuristic;
    }
    return caveats;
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

static bool needs_ranges(const Study *study, Grouping by) {
    enum { MOST_SINGLE_GROUPS = 20 };
    if (by != BY_TARGETS)
        return next_value(study, by, MOST_SINGLE_GROUPS) >= 0;
    int count = 0;
    for (int value = next_value(study, by, -1); value >= 0; value = next_value(study, by, value))
        count++;
    return count > MOST_SINGLE_GROUPS;
}

/* Ranges begin at 1, 2, 5, 10, 20, 50..., so none straddles the paper's limit of nine edges. */
static Group group_around(const Study *study, Grouping by, int value) {
    if (value <= 0 || !needs_ranges(study, by))
        return (Group){.by = by, .least = value, .most = value};
    long decade = 1;
    while (10 * decade <= value)
        decade *= 10;
    long least = value < 2 * decade ? 1 : value < 5 * decade ? 2 : 5;
    long end = least == 2 ? 5 : 2 * least;
    return (Group){.by = by, .least = (int)(least * decade), .most = (int)(end * decade - 1)};
}

Group study_first_group(const Study *study, Grouping by) {
    int value = next_value(study, by, -1);
    return group_around(study, by, value < 0 ? 0 : value);
}

void study_next_group(const Study *study, Group *group) {
    enum { WIDEST_GAP_SHOWN = 10 };
    int value = next_value(study, group->by, group->most);
    if (value >= 0 && (needs_ranges(study, group->by) ||
                       (group->by != BY_TARGETS && value - group->most <= WIDEST_GAP_SHOWN)))
        value = group->most + 1;
    *group = group_around(study, group->by, value);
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

double measure_regret_error_m(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *outcome = finished(study, instance, planner);
    return outcome ? outcome->regret_standard_error_m : NAN;
}

double measure_saving_error_m(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *own = finished(study, instance, planner);
    return own && finished(study, instance, study->tsp) ? own->saving_standard_error_m : NAN;
}

const char *study_saving_basis(const Study *study, const InstanceRow *instance) {
    const OutcomeRow *own = finished(study, instance, study->pcctp);
    const OutcomeRow *tsp = finished(study, instance, study->tsp);
    bool heuristic = (own && own->heuristic_tours) || (tsp && tsp->heuristic_tours);
    if ((own && own->sampled) || (tsp && tsp->sampled))
        return heuristic ? "sampled, heuristic tours" : "sampled";
    return heuristic ? "heuristic tours" : "";
}

double measure_gap_percent(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *outcome = finished(study, instance, planner);
    if (!outcome)
        return NAN;
    double bound_m = instance->lower_bound_m;
    if (outcome->optimal || costs_tie(outcome->expected_cost_m, bound_m))
        return 0;
    return bound_m > 0 ? 100 * (outcome->expected_cost_m / bound_m - 1) : NAN;
}

double measure_missed_targets(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *outcome = finished(study, instance, planner);
    return outcome ? outcome->missed_targets : NAN;
}

double measure_missed_error(const Study *study, const InstanceRow *instance, int planner) {
    const OutcomeRow *outcome = finished(study, instance, planner);
    return outcome ? outcome->missed_targets_standard_error : NAN;
}

double measure_win(const Study *study, const InstanceRow *instance, int planner) {
    double saving_m = measure_saving_m(study, instance, planner);
    if (isnan(saving_m))
        return NAN;
    double noise_m = 2 * measure_saving_error_m(study, instance, planner);
    return (saving_m > noise_m) - (saving_m < -noise_m);
}

Description study_measure(const Study *study, Group group, Measure *measure, int planner) {
    sample_clear(study->sample);
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        if (group_holds(study, group, instance))
            sample_add(study->sample, instance->lake, measure(study, instance, planner));
    }
    return sample_describe(study->sample);
}

/* Each instance has worlds of its own, so their errors are independent. */
double study_mean_error(const Study *study, Group group, Measure *error, int planner) {
    Description errors = study_measure(study, group, error, planner);
    double variance = 0;
    for (int i = 0; i < errors.count; i++)
        variance += errors.sorted[i] * errors.sorted[i];
    return errors.count > 0 ? sqrt(variance) / errors.count : NAN;
}
