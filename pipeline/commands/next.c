#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "geo/crs.h"
#include "mission/describe.h"
#include "mission/export/legs.h"
#include "mission/next/advice.h"
#include "pipeline/cli/command.h"
#include "pipeline/commands/stored_plan.h"
#include "pipeline/run/resume/folder.h"
#include "sites/angle.h"

#define FILE_PREFIX "next-"

typedef struct {
    StoredPlan stored;
    Sightings sightings;
    int node; /* or NO_NODE, and then: */
    Point position;
    NextLeg leg;
    OutputFolder folder;
    Text steps, report;
} Replanning;

/* By its name: exactly, or else in any case if only one site has that. NO_NODE if there is none. */
static int find_site(const Graph *graph, const char *name) {
    int alike = NO_NODE, alike_count = 0;
    for (int node = 0; node < graph->nodes.count; node++) {
        const char *own = graph->nodes.items[node].name;
        if (own && strcmp(own, name) == 0)
            return node;
        if (own && strcasecmp(own, name) == 0 && alike_count++ == 0)
            alike = node;
    }
    if (alike_count == 0 && strcasecmp(name, "start") == 0)
        return graph->start;
    return alike_count == 1 ? alike : NO_NODE;
}

static const char *nearest_name(const Graph *graph, const char *name) {
    const char *nearest = graph_node_label(graph, graph->start);
    for (int node = 0; node < graph->nodes.count; node++) {
        const char *own = graph->nodes.items[node].name;
        if (own && string_distance(name, own) < string_distance(name, nearest))
            nearest = own;
    }
    return nearest;
}

/* `list` is one name, which may hold commas, or else several between commas. It is cut up. */
static Status parse_sites(const Plan *plan, char *list, TargetSet *sites, Error *error) {
    const char *separators = find_site(plan->graph, list) == NO_NODE ? "," : "";
    for (char *name; (name = strsep(&list, separators));) {
        name = string_trim(name);
        int node = find_site(plan->graph, name);
        if (node == NO_NODE && *name && strcasecmp(name, "none") != 0)
            return FAIL(error, PCCTP_BAD_USAGE,
                        "--done: the plan has no site '%s'; the nearest name is '%s'", name,
                        nearest_name(plan->graph, name));
        visit_site(plan_problem(plan), sites, node);
    }
    return PCCTP_OK;
}

static Status read_sightings(Invocation *call, const Plan *plan, Sightings *sightings,
                             Error *error) {
    StringList done = flag_values(call, "done");
    for (int i = 0; i < done.count; i++) {
        char *list = arena_format(&call->settings.strings, "%s", done.items[i]);
        TRY(list ? parse_sites(plan, list, &sightings->visited, error) : FAIL_NO_MEMORY(error));
    }
    for (int blocked = 0; blocked < 2; blocked++) {
        const char *flag = blocked ? "blocked" : "open";
        StringList lists = flag_values(call, flag);
        for (int i = 0; i < lists.count; i++)
            TRY(parse_edge_labels(plan, flag, lists.items[i],
                                  blocked ? &sightings->blocked : &sightings->open, error));
    }
    FOR_EACH_EDGE (index, plan_problem(plan), &sightings->blocked)
        if (edges_has(&sightings->open, index))
            return FAIL(error, PCCTP_BAD_USAGE,
                        "%s is given as both open and blocked; give only how you last found it",
                        plan->edges[plan_problem(plan)->stochastic[index].edge].label);
    return PCCTP_OK;
}

/* Angles may hold spaces and commas themselves, so exactly one way to part the two must work. */
static bool parse_lat_lon(const char *text, Point *lon_lat) {
    static const char separators[] = ",; ";
    int readings = 0;
    for (size_t end = strcspn(text, separators); text[end];) {
        size_t second = end + strspn(text + end, separators);
        char first[64];
        Point place;
        snprintf(first, sizeof first, "%.*s", (int)end, text);
        if (end < sizeof first && angle_parse(first, AXIS_LAT, false, &place.y, NULL) == PCCTP_OK &&
            angle_parse(text + second, AXIS_LON, false, &place.x, NULL) == PCCTP_OK) {
            *lon_lat = place;
            readings++;
        }
        end = second + strcspn(text + second, separators);
    }
    return readings == 1;
}

static Status read_place(const Invocation *call, Replanning *replanning, Error *error) {
    const Plan *plan = &replanning->stored.plan;
    const char *place = flag_value(call, "at");
    replanning->node = find_site(plan->graph, place);
    if (replanning->node != NO_NODE) {
        visit_site(plan_problem(plan), &replanning->sightings.visited, replanning->node);
        return PCCTP_OK;
    }
    if (!parse_lat_lon(place, &replanning->position))
        return FAIL(error, PCCTP_BAD_USAGE,
                    "--at: '%s' is neither a site nor a latitude and longitude such as "
                    "45.45,-80.08; the nearest name is '%s'",
                    place, nearest_name(plan->graph, place));
    /* A place that the plan's projection cannot hold is refused later, as off the mask. */
    if (crs_convert(EPSG_LON_LAT, plan->graph->epsg, &replanning->position, 1, NULL) != PCCTP_OK)
        replanning->position = (Point){INFINITY, INFINITY};
    return PCCTP_OK;
}

/* One more than any file in the folder has, so that none is replaced. */
static Status choose_number(const char *folder, Arena *arena, long *number, Error *error) {
    StringList paths;
    TRY(folder_list(folder, "", arena, &paths, error));
    *number = 1;
    for (int i = 0; i < paths.count; i++) {
        const char *name = strrchr(paths.items[i], '/') + 1;
        if (strncasecmp(name, FILE_PREFIX, strlen(FILE_PREFIX)) != 0)
            continue;
        long taken = strtol(name + strlen(FILE_PREFIX), NULL, 10);
        if (taken >= *number && taken < INT32_MAX)
            *number = taken + 1;
    }
    return PCCTP_OK;
}

static void describe_next(const Mission *mission, Replanning *replanning) {
    const Plan *plan = mission->plan;
    Text *report = &replanning->report;
    if (plan->graph->simulated)
        text_add(report, "The water mask is SIMULATED. Do not navigate by it.\n");
    advise_on_situation(plan, &replanning->leg, report);
    advise_steps(plan, &replanning->leg, replanning->sightings.visited, &replanning->steps);
    text_add(report, "\nNext, ");
    describe_distance(replanning->leg.length_m, report);
    text_add(report, " and ");
    describe_duration(replanning->leg.length_m / mission->boat->speed_m_s, report);
    text_format(report, ": %s\n", text_string(&replanning->steps));
    report->out_of_memory |= replanning->steps.out_of_memory;
}

/* The commands that follow must keep these, or the next leg would have another speed or folder. */
static Status list_lasting_arguments(Invocation *call, StringList *arguments, Error *error) {
    const struct {
        const char *flag;
        StringList values;
    } lasting[] = {{"", call->operands},
                   {"--config=", call->configs},
                   {"--set=", call->assignments},
                   {"--out=", flag_values(call, "out")}};
    Arena *strings = &call->settings.strings;
    int count = 0;
    for (int i = 0; i < COUNT_OF(lasting); i++)
        count += lasting[i].values.count;
    *arguments = (StringList){ARENA_NEW(strings, const char *, count), 0};
    for (int i = 0; i < COUNT_OF(lasting); i++)
        for (int j = 0; j < lasting[i].values.count; j++) {
            const char *word =
                arena_format(strings, "%s%s", lasting[i].flag, lasting[i].values.items[j]);
            if (!word || !arguments->items)
                return FAIL_NO_MEMORY(error);
            arguments->items[arguments->count++] = word;
        }
    return PCCTP_OK;
}

static Status write_files(Invocation *call, const Mission *mission, Replanning *replanning,
                          Error *error) {
    Arena *strings = &call->settings.strings;
    const char *out = flag_value(call, "out");
    out = out ? out : arena_format(strings, "%s/next", call->operands.items[0]);
    if (!out)
        return FAIL_NO_MEMORY(error);
    long number;
    TRY(folder_open(out, &replanning->folder, error));
    TRY(choose_number(out, strings, &number, error));
    char title[48], stem[32], name[48];
    snprintf(title, sizeof title, "Next leg %ld", number);
    snprintf(stem, sizeof stem, FILE_PREFIX "%03ld", number);
    snprintf(name, sizeof name, "%s.txt", stem);
    Text *report = &replanning->report;
    LegRequest leg = {&replanning->leg.course, title, text_string(&replanning->steps),
                      "use `pcctp next`", .stem = stem};
    text_format(report, "\nMission files, in %s\n", out);
    TRY(export_leg(mission, &leg, &replanning->folder, report, error));
    describe_autopilot(mission, report);
    StringList arguments;
    TRY(list_lasting_arguments(call, &arguments, error));
    TRY(advise_commands(mission->plan, arguments, &replanning->leg, &replanning->sightings, report,
                        error));
    TRY(folder_write(&replanning->folder, name, report, error));
    return folder_commit(&replanning->folder, NULL, error);
}

static Status replan(Invocation *call, Replanning *replanning, Error *error) {
    StoredPlan *stored = &replanning->stored;
    Settings *settings = &stored->settings;
    TRY(stored_plan_read(call->operands.items[0], stored, error));
    TRY(invocation_apply_settings(call, settings, error));
    TRY(read_sightings(call, &stored->plan, &replanning->sightings, error));
    TRY(read_place(call, replanning, error));
    Mission mission = {&stored->plan, &stored->mask, &settings->graph, &settings->boat,
                       .options = &settings->mission};
    TRY(next_leg_find(&mission, replanning->node, replanning->position, &replanning->sightings,
                      &replanning->leg, error));
    describe_next(&mission, replanning);
    if (replanning->leg.course.waypoints.count > 1)
        TRY(write_files(call, &mission, replanning, error));
    fputs(text_string(&replanning->report), stdout);
    return text_status(&replanning->report, error);
}

static Status next(Invocation *call, Error *error) {
    Replanning replanning = {0};
    Status status = replan(call, &replanning, error);
    text_free(&replanning.steps);
    text_free(&replanning.report);
    folder_close(&replanning.folder);
    next_leg_free(&replanning.leg);
    stored_plan_free(&replanning.stored);
    return status;
}

const Command next_command = {
    .name = "next",
    .summary = "get the next leg's mission files, for a boat that is already out",
    .operands = "DIR",
    .least_operands = 1,
    .most_operands = 1,
    .description =
        "Goes on with the plan in DIR from wherever the boat is, up to the next edge that is in "
        "doubt. It remembers nothing, so give all that the day has shown; it prints the command "
        "for each outcome. Its files take a new number each time, and replace none.",
    .example = "pcctp next results/plan --at Islands --done 'East shore,North arm' --open P1",
    .flags =
        {
            {"at", "PLACE", "a site, which then counts as done, or LAT,LON", .required = true},
            {"done", "SITE...", .help = "the sites that are done, or to be skipped"},
            {"blocked", "EDGE...", .help = "the edges found blocked, such as P1,W2"},
            {"open", "EDGE...", .help = "the edges found open"},
            {"out", "DIR2", "where to write (default DIR/next)", .letter = 'o'},
        },
    .run = next,
};
