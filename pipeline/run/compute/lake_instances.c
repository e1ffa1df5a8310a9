#include "pipeline/run/compute/lake_instances.h"

#include "base/random.h"
#include "roadmap/level.h"
#include "roadmap/roadmap.h"

enum { MOST_INSTANCES = 1000 };

Status lake_instances_prepare(Settings *settings, WindRecord **wind, Error *error) {
    const RunOptions *run = &settings->run;
    if (run->targets.count == 0 || run->targets.count > MOST_INSTANCES)
        return FAIL(error, PCCTP_BAD_INPUT, "run.targets must list from 1 to %d numbers, not %d",
                    MOST_INSTANCES, run->targets.count);
    if (run->least_stochastic > run->most_stochastic)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "run.least_stochastic is %d, which is more than run.most_stochastic, %d",
                    run->least_stochastic, run->most_stochastic);
    if (settings->graph.level == LEVEL_RECORD && settings->imagery.source == IMAGERY_PROBABILITY)
        return FAIL(error, PCCTP_BAD_INPUT, LEVEL_NEEDS_PASSES);
    return roadmap_read_wind(&settings->graph, &settings->wind, wind, error);
}

/* From the number of targets and not its place in the list, so that an instance stays the same when
 * others are added. */
static uint64_t instance_seed(const RunOptions *run, const char *lake_id, int index) {
    uint64_t repeat = 0;
    for (int i = 0; i < index; i++)
        repeat += run->targets.items[i] == run->targets.items[index];
    uint64_t lake_seed = seed_for((uint64_t)run->seed, lake_id, 0);
    return seed_for(seed_for(lake_seed, "targets", (uint64_t)run->targets.items[index]), "repeat",
                    repeat);
}

static Status leave_out(LakeRecord *record, InstanceRecord *instance, const char *reason,
                        const char *message, Error *error) {
    graph_free(instance->graph);
    instance->graph = NULL;
    instance->row.fate = FATE_LEFT_OUT;
    instance->row.reason = reason;
    instance->row.message = arena_format(&record->strings, "%s", message);
    return reason && instance->row.message ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status note_caveats(GraphCaveats caveats, LakeRecord *record, InstanceRecord *instance,
                           Error *error) {
    Text note = {0};
    if (caveats.unweighed_short_cuts > 0)
        text_format(&note, "short cuts left out past graph.most_short_cuts: %d",
                    caveats.unweighed_short_cuts);
    if (caveats.cut_fetches > 0)
        text_format(&note, "%sedges whose fetch ends at the mask's edge: %d",
                    note.length > 0 ? "; " : "", caveats.cut_fetches);
    bool done = !note.out_of_memory;
    if (note.length > 0) {
        instance->row.message = arena_format(&record->strings, "%s", note.data);
        done &= instance->row.message != NULL;
    }
    text_free(&note);
    return done ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status do_instance(Roadmap *roadmap, const WindRecord *wind, InstanceRunner *runner,
                          LakeRecord *record, InstanceRecord *instance, Error *error) {
    const RunOptions *run = &runner->settings->run;
    uint64_t seed = instance_seed(run, record->row.id, instance->row.index);
    Point sites[ROADMAP_MOST_SITES];
    Status status = roadmap_sample_sites(roadmap, seed_for(seed, "sites", 0), instance->row.targets,
                                         sites, error);
    if (status == PCCTP_BAD_INPUT)
        return leave_out(record, instance, "too little water for the sites", error->message, error);

    GraphRequest request = {.sites = sites,
                            .site_count = instance->row.targets + 1,
                            .wind_seed = seed_for(seed, "wind", 0),
                            .most_stochastic = run->most_stochastic,
                            .wind = wind};
    Graph *graph = NULL;
    runner_start_clock(runner);
    if (status == PCCTP_OK)
        status = roadmap_build_graph(roadmap, &request, &graph, error);
    runner_stop_clock(runner);
    if (status != PCCTP_OK)
        return runner_fail_instance(runner, record, instance, "no graph", status, error);
    if (!graph) {
        const char *reason =
            arena_format(&record->strings, "more than %d stochastic edges", run->most_stochastic);
        return leave_out(record, instance, reason, "", error);
    }
    instance_take_graph(instance, graph);
    if (instance->row.stochastic_edges < run->least_stochastic) {
        const char *reason =
            instance->row.stochastic_edges == 0 ? "no stochastic edge" : "too few stochastic edges";
        return leave_out(record, instance, reason, "", error);
    }
    TRY(note_caveats(roadmap_caveats(roadmap), record, instance, error));
    return runner_evaluate(runner, record, instance, error);
}

Status lake_instances_make(const WindRecord *wind, InstanceRunner *runner, LakeRecord *record,
                           Error *error) {
    if (!record->row.has_mask)
        return PCCTP_OK;
    const Settings *settings = runner->settings;
    Roadmap *roadmap = NULL;
    Status status =
        roadmap_create(&record->mask, &settings->graph, runner_stop(runner), &roadmap, error);
    if (status == PCCTP_BAD_INPUT) {
        record->row.fate = FATE_LEFT_OUT;
        record->row.reason = "no certain water";
        return PCCTP_OK;
    }
    if (status != PCCTP_OK)
        return record_failure(record, "no roadmap", status, error);
    for (int i = 0; i < settings->run.targets.count && status == PCCTP_OK; i++) {
        InstanceRow row = {.index = i, .targets = settings->run.targets.items[i]};
        row.stochastic_edges = row.pinch_edges = row.windy_edges = -1;
        status =
            ARRAY_PUSH(&record->instances, (InstanceRecord){.row = row})
                ? do_instance(roadmap, wind, runner, record, &record->instances.items[i], error)
                : FAIL_NO_MEMORY(error);
    }
    roadmap_free(roadmap);
    return status;
}
