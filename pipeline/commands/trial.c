#include <stdio.h>

#include "mission/export/folder.h"
#include "mission/files.h"
#include "mission/page/trial_page.h"
#include "pipeline/cli/command.h"
#include "pipeline/commands/stored_plan.h"

static const char *const products[] = {REPLAY_FILE, TRACK_FILE, TRIALS_FILE};

typedef struct {
    StoredPlan stored;
    Shore shore;
    Series series;
    OutputFolder folder;
    Text path, map, text;
} Trials;

static Status path_in(Trials *trials, const char *folder, const char *name, Error *error) {
    text_clear(&trials->path);
    text_format(&trials->path, "%s/%s", folder, name);
    return text_status(&trials->path, error);
}

static Status load_plan(const Invocation *call, Trials *trials, Error *error) {
    StoredPlan *stored = &trials->stored;
    TRY(stored_plan_read(call->operands.items[0], stored, error));
    /* The shore is where the water usually ends, unless the plan counted on less than that. */
    double land_below = fmin(0.5, stored->settings.graph.certain_water);
    TRY(invocation_apply_settings(call, &stored->settings, error));
    return shore_create(&stored->mask, stored->plan.graph, land_below, &trials->shore, error);
}

static Status read_request(const Invocation *call, const Trials *trials, SeriesRequest *request,
                           Error *error) {
    *request = (SeriesRequest){.seed = (uint64_t)trials->stored.settings.run.seed,
                               .world_is_given = flag_given(call, "blocked")};
    if (flag_given(call, "show")) {
        char *end;
        long shown = strtol(flag_value(call, "show"), &end, 10);
        if (*end || shown < 1 || shown > trials->stored.settings.trial.count)
            return FAIL(error, PCCTP_BAD_USAGE, "--show: '%s' is not a trial from 1 to %d",
                        flag_value(call, "show"), trials->stored.settings.trial.count);
        request->shown = (int)shown - 1;
    }
    return request->world_is_given
               ? parse_edge_labels(&trials->stored.plan, "blocked", flag_value(call, "blocked"),
                                   &request->blocked, error)
               : PCCTP_OK;
}

static Status check_outputs(const Invocation *call, const char *out, Trials *trials, Error *error) {
    for (int i = 0; i < COUNT_OF(products); i++) {
        TRY(path_in(trials, out, products[i], error));
        TRY(refuse_to_overwrite(call, trials->path.data, error));
    }
    return PCCTP_OK;
}

static Status write_products(Trials *trials, Error *error) {
    TRY(track_map_format(&trials->series, &trials->stored.mask, &trials->map, error));
    TRY(folder_write(&trials->folder, TRACK_FILE, &trials->map, error));
    TRY(trial_page_format(&trials->series, &trials->map, &trials->text, error));
    TRY(folder_write(&trials->folder, REPLAY_FILE, &trials->text, error));
    text_clear(&trials->text);
    series_format_csv(&trials->series, &trials->text);
    TRY(folder_write(&trials->folder, TRIALS_FILE, &trials->text, error));
    return folder_commit(&trials->folder, NULL, error);
}

static Status run_trials(const Invocation *call, Trials *trials, Error *error) {
    const char *out = flag_given(call, "out") ? flag_value(call, "out") : call->operands.items[0];
    SeriesRequest request;
    TRY(load_plan(call, trials, error));
    TRY(read_request(call, trials, &request, error));
    TRY(check_outputs(call, out, trials, error));
    TrialSetup setup = {&trials->stored.plan, &trials->shore, &trials->stored.settings.boat,
                        &trials->stored.settings.trial};
    TRY(series_run(&setup, &request, &trials->series, error));
    TRY(check_outputs(call, out, trials, error));
    TRY(folder_open(out, &trials->folder, error));
    TRY(write_products(trials, error));

    int count = trials->series.count;
    text_clear(&trials->text);
    (count > 1 ? series_describe : series_describe_shown)(&trials->series, &trials->text);
    printf("Simulation: %d trial%s with a simulated boat, sensors, rocks and wind\n\n%s\n"
           "The replay of trial %d is %s/trial.html.\n",
           count, count > 1 ? "s" : "", text_string(&trials->text), request.shown + 1, out);
    return text_status(&trials->text, error);
}

static Status trial(Invocation *call, Error *error) {
    Trials trials = {0};
    Status status = run_trials(call, &trials, error);
    text_free(&trials.path);
    text_free(&trials.map);
    text_free(&trials.text);
    folder_close(&trials.folder);
    series_free(&trials.series);
    shore_free(&trials.shore);
    stored_plan_free(&trials.stored);
    return status;
}

const Command trial_command = {
    .name = "trial",
    .summary = "drive a planned mission in simulation",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "Drives the plan in DIR with a simulated boat that has noisy GPS, an IMU and a "
        "stereo camera, and is never told which edges are blocked. Writes a track map, a "
        "replay and a table of the trials. Settings start from those of the plan.",
    .example = "pcctp trial results/plan --trials 20",
    .flags =
        {
            {"trials", "N", "how many seeded trials to drive", .setting = "trial.count"},
            {"seed", "N", "the seed of worlds and noise", .setting = "run.seed"},
            {"blocked", "LIST", .help = "fix the world: edges such as P1,W2, or none"},
            {"show", "N", .help = "the trial to map and replay (default 1)"},
            {"out", "DIR2", "where to write (default DIR)", .letter = 'o'},
            FORCE_FLAG,
        },
    .run = trial,
};
