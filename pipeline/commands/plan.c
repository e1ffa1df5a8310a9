#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/destination.h"
#include "lakes/catalogue.h"
#include "mission/describe.h"
#include "mission/export/geopackage.h"
#include "mission/export/legs.h"
#include "mission/files.h"
#include "mission/page/plan_page.h"
#include "pipeline/cli/command.h"
#include "pipeline/settings/ini.h"
#include "water/mask_file.h"
#include "water/masker.h"
#include "water/pass_image.h"
#include "json/policy_json.h"

enum { PRINTED_LEGS = 12 };

static const char *const products[] = {POLICY_FILE, "plan.html",   "plan.txt",  "plan.gpkg",
                                       MASK_FILE,   SETTINGS_FILE, LEGS_FOLDER, STATION_FOLDER};

static const struct {
    const char *name, *mark;
} trial_files[] = {
    {REPLAY_FILE, REPLAY_MARK}, {TRACK_FILE, TRACK_MARK}, {TRIALS_FILE, TRIALS_MARK}};

typedef struct {
    SiteList sites;
    Lake lake;
    Mask mask;
    MaskRecord record;
    WindRecord *wind;
    Graph *graph;
    Plan plan;
    OutputFolder folder;
    bool replaces_plan;
    Text text, guide;
} Planning;

static Status path_in_out(const Invocation *call, const char *name, Text *path, Error *error) {
    text_clear(path);
    text_format(path, "%s/%s", flag_value(call, "out"), name);
    return text_status(path, error);
}

static Status check_outputs(const Invocation *call, Planning *planning, Error *error) {
    Text *path = &planning->text;
    TRY(path_in_out(call, POLICY_FILE, path, error));
    planning->replaces_plan = destination_has_mark(path->data, POLICY_MARK);
    /* A plan may be made again from its own copies of the mask and the settings. */
    if (planning->replaces_plan && flag_given(call, "force"))
        return PCCTP_OK;
    for (int i = 0; i < COUNT_OF(products); i++) {
        TRY(path_in_out(call, products[i], path, error));
        TRY(refuse_to_overwrite(call, path->data, error));
    }
    return PCCTP_OK;
}

static Status check_request(const Invocation *call, Error *error) {
    const ImageryOptions *imagery = &call->settings.imagery;
    bool has_outline = flag_given(call, "lake"), has_scenes = flag_given(call, "scenes");
    if (flag_given(call, "mask") == (has_outline || has_scenes))
        return FAIL(error, PCCTP_BAD_USAGE, "give either --mask, or --lake and --scenes");
    /* Elsewhere imagery is simulated by default, but nobody should get a route that way unasked. */
    if (has_outline && !has_scenes && imagery->path.count == 0 && imagery->source == IMAGERY_AUTO)
        return FAIL(
            error, PCCTP_BAD_USAGE,
            "--lake needs --scenes; for simulated ones, add --set imagery.source=simulated");
    return PCCTP_OK;
}

static Status obtain_mask(const Invocation *call, Planning *planning, Error *error) {
    const Settings *settings = &call->settings;
    const char *path = flag_value(call, "mask");
    if (path) {
        TRY(mask_read(path, &settings->mask, &planning->mask, error));
        TRY(pass_image_read(path, &planning->mask, error));
        return mask_read_record(path, &planning->record, error);
    }
    uint64_t seed = (uint64_t)settings->run.seed;
    const char *outline = flag_value(call, "lake");
    if (outline)
        TRY(lake_read(outline, &settings->lakes, seed, &planning->lake, error));
    ImageryOptions imagery = imagery_with_scenes(&settings->imagery, flag_values(call, "scenes"));
    return mask_make_one(&imagery, &settings->simulator, &settings->mask,
                         outline ? &planning->lake : NULL, seed, &planning->mask, &planning->record,
                         error);
}

/* A field day gets the most realistic model that its inputs allow, whereas the settings' own
 * defaults are the paper's. */
static Status choose_model(Settings *settings, const Mask *mask, Error *error) {
    if (settings->wind.path.count == 0)
        TRY(settings_set_default(settings, "graph.wind_cause", "nested", error));
    if (mask->passes.count > 0)
        TRY(settings_set_default(settings, "graph.level", "record", error));
    TRY(settings_set_default(settings, "graph.sheltered_routes", "true", error));
    TRY(settings_set_default(settings, "mission.most_stochastic", "20000", error));
    return settings_set_default(settings, "solver.time_limit_s", "0", error);
}

/* What the graph has left of the time limit, less enough to sample the plan and write its files. */
static double seconds_to_search(double limit_s, double used_s) {
    static const double share_for_files = 0.1, seconds_for_files = 0.5, least_share = 0.1;
    return fmax((1 - share_for_files) * limit_s - seconds_for_files - used_s,
                least_share * limit_s);
}

static Status write_products(const Invocation *call, const Mission *mission, Planning *planning,
                             Error *error) {
    OutputFolder *folder = &planning->folder;
    Text *text = &planning->text;
    const char *path;
    TRY(folder_path(folder, POLICY_FILE, &path, error));
    TRY(policy_write(mission->plan->graph, mission->plan->policy, path, error));
    TRY(folder_path(folder, "plan.gpkg", &path, error));
    TRY(export_geopackage(mission, path, error));
    TRY(export_legs(mission, folder, &planning->guide, error));
    TRY(folder_path(folder, MASK_FILE, &path, error));
    TRY(mask_write(path, mission->mask, &planning->record, error));

    text_clear(text);
    settings_write_ini(&call->settings, false, text);
    TRY(folder_write(folder, SETTINGS_FILE, text, error));
    text_clear(text);
    describe_mission(mission, INT_MAX, text);
    text_format(text, "\nMission files%s\n",
                mission->plan->graph->simulated ? ", from a SIMULATED water mask" : "");
    describe_loading(mission, text);
    TRY(text_status(&planning->guide, error));
    text_add(text, text_string(&planning->guide));
    TRY(folder_write(folder, "plan.txt", text, error));
    text_clear(text);
    TRY(plan_page_format(mission, text, error));
    return folder_write(folder, "plan.html", text, error);
}

/* Trials of a plan that is replaced would pass for trials of the new one. */
static Status remove_trials(const Invocation *call, Text *path, Error *error) {
    for (int i = 0; i < COUNT_OF(trial_files); i++) {
        TRY(path_in_out(call, trial_files[i].name, path, error));
        if (destination_has_mark(path->data, trial_files[i].mark) && unlink(path->data) != 0)
            return FAIL(error, PCCTP_IO_FAILED, "cannot remove %s: %s", path->data,
                        strerror(errno));
    }
    return PCCTP_OK;
}

static Status commit_products(const Invocation *call, Planning *planning, Error *error) {
    TRY(check_outputs(call, planning, error));
    TRY(folder_commit(&planning->folder, LEG_FILE_PATTERN, error));
    return planning->replaces_plan ? remove_trials(call, &planning->text, error) : PCCTP_OK;
}

static Status make_plan(Invocation *call, Planning *planning, Error *error) {
    Settings *settings = &call->settings;
    const char *out = flag_value(call, "out");
    double began_s = clock_seconds();
    TRY(check_request(call, error));
    TRY(check_outputs(call, planning, error));
    TRY(sites_read(flag_value(call, "sites"), &settings->sites, &planning->sites, error));
    int site_count = planning->sites.sites.count - 1;
    if (site_count < 1)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s: a plan takes 1 to %d sites besides the start, not %d",
                    flag_value(call, "sites"), MOST_TARGETS, site_count);
    TRY(roadmap_read_wind(&settings->graph, &settings->wind, &planning->wind, error));
    double read_s = clock_seconds();
    TRY(obtain_mask(call, planning, error));
    if (!flag_given(call, "mask")) /* Fetching imagery can take any time. */
        began_s += clock_seconds() - read_s;
    TRY(choose_model(settings, &planning->mask, error));
    TRY(sites_build_graph(&planning->sites, &planning->mask, &settings->graph, planning->wind,
                          (uint64_t)settings->run.seed, &planning->graph, error));
    Mission mission = {.mask = &planning->mask,
                       .record = &planning->record,
                       .wind = planning->wind,
                       .sites = &planning->sites,
                       .full = planning->graph,
                       .plan = &planning->plan,
                       .boat = &settings->boat,
                       .options = &settings->mission,
                       .model = &settings->graph};
    MissionOptions search = settings->mission;
    search.time_limit_s = seconds_to_search(search.time_limit_s, clock_seconds() - began_s);
    TRY(shortlist_plan(planning->graph, &search, &settings->solver, &planning->plan,
                       &mission.shortlist, error));
    TRY(folder_open(out, &planning->folder, error));
    TRY(write_products(call, &mission, planning, error));
    TRY(commit_products(call, planning, error));

    wind_record_print(planning->wind);
    text_clear(&planning->text);
    describe_mission(&mission, PRINTED_LEGS, &planning->text);
    text_format(&planning->text,
                "\nPlanning took %.1f s, with a limit of %g s. The map is %s/plan.html.\n",
                clock_seconds() - began_s, settings->mission.time_limit_s, out);
    describe_loading(&mission, &planning->text);
    fputs(text_string(&planning->text), stdout);
    return text_status(&planning->text, error);
}

static Status plan(Invocation *call, Error *error) {
    Planning planning = {0};
    Status status = make_plan(call, &planning, error);
    text_free(&planning.text);
    text_free(&planning.guide);
    folder_close(&planning.folder);
    plan_free(&planning.plan);
    wind_record_free(planning.wind);
    graph_free(planning.graph);
    mask_record_free(&planning.record);
    mask_free(&planning.mask);
    lake_free(&planning.lake);
    sites_free(&planning.sites);
    return status;
}

const Command plan_command = {
    .name = "plan",
    .summary = "plan a mission to your sites, with a map and files for the boat",
    .description =
        "Searches for the policy of least expected distance and prints it as a decision list. "
        "DIR gets the policy, a map to click on, a GeoPackage, and each listed leg as a "
        "QGroundControl plan, a WPL 110 file and GPX. Unless they are set, it takes one wind for "
        "the whole lake (graph.wind_cause), the water level of each of the mask's passes "
        "(graph.level), sheltered routes (graph.sheltered_routes) and every uncertain edge "
        "(mission.most_stochastic).",
    .example = "pcctp plan --mask examples/simulated-lake.tif --sites examples/simulated-sites.csv "
               "--out results/plan",
    .flags =
        {
            {"mask", "FILE", .help = "a raster of water probability"},
            {"lake", "FILE", .help = "the lake's outline, in place of --mask"},
            {"scenes", "PATH...", .help = "imagery of the lake, as for `pcctp mask`"},
            {"sites", "FILE", "a CSV of name,lon,lat, or a point layer", .required = true},
            START_FLAG,
            {"out", "DIR", "where to write the plan", 'o', .required = true},
            {"wind", "PATH", "a record of hourly wind, or a folder of them",
             .setting = "wind.path"},
            {"speed", "M/S", "the boat's cruising speed", .setting = "boat.speed_m_s"},
            {"time-limit", "S", "seconds for the whole of planning",
             .setting = "mission.time_limit_s"},
            FORCE_FLAG,
        },
    .run = plan,
};
