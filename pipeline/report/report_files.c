#include "pipeline/report/report_files.h"

#include "base/array.h"
#include "base/destination.h"
#include "base/resource.h"
#include "pipeline/report/figures.h"

#define LEADERBOARD "rank,planner,instances,failures,cut_short,*"
#define BY_GROUP "by,group,position,planner_number,"

/* A mark must go on matching what version 0.1.0 wrote. */
static const OwnFile tables[] = {
    {"regret.csv", .mark = "lake_id,targets,pinch_edges,windy_edges,planner,expected_cost_m,*"},
    {"summary.txt", .mark = "Inputs: *.\n* gave * compared, * left out*"},
    {"leaderboard.csv", .mark = LEADERBOARD},
    {"tables/headline.csv", .mark = "measure,meaning,this_run,paper,*"},
    {"tables/funnel.csv", .mark = "stage,fate,count,reason,inputs*"},
    {"tables/savings.csv", .mark = "stochastic_edges,instances,lakes,unproven,*"},
    {"tables/unproven.csv", .mark = "lake_id,targets,stochastic_edges,expected_cost_m,*"},
    {"tables/outcomes.csv", .mark = "lake_id,targets,stochastic_edges,planner,expected_cost_m,*"},
    {"tables/leaderboard_proven.csv", .mark = LEADERBOARD},
    {"tables/leaderboard_unproven.csv", .mark = LEADERBOARD},
    {"tables/failures.csv", .mark = "lake_id,targets,planner,reason,message,*"},
    {"figures/regret_boxes.csv", .mark = BY_GROUP "*"},
    {"figures/regret_outliers.csv", .mark = BY_GROUP "*"},
    {"figures/mean_regret.csv", .mark = BY_GROUP "*"},
    {"figures/savings_distribution.csv", .mark = "saving_percent,instances_saving_at_least,*"},
    {"figures/mean_saving.csv", .mark = BY_GROUP "*"},
    {"figures/solve_time_boxes.csv", .mark = BY_GROUP "*"},
    {"figures/solve_time_outliers.csv", .mark = BY_GROUP "*"},
    {"figures/gap_boxes.csv", .mark = BY_GROUP "*"},
    {"figures/gap_outliers.csv", .mark = BY_GROUP "*"},
};
static const OwnFile run_script = {RUN_SCRIPT, .mark = RUN_SCRIPT_HEADING "*"};
static const OwnFile page = {"report.html", .mark = "<!DOCTYPE html>*<title>pcctp report: *"};

const ReportContents run_report = {tables, COUNT_OF(tables), &run_figures, &page};

/* By format: gnuplot's SVG, and Cairo's PNG and PDF. */
static const char *const picture_marks[FIGURE_FORMATS] = {
    "<?xml *<desc>Produced by GNUPLOT *",
    "\x89PNG????????IHDR?????????????????????bKGD*",
    "%PDF-1.?\n%\xb5\xed\xae\xfb\n*",
};

typedef struct {
    ARRAY(OwnFile) files;
    bool out_of_memory;
} FileList;

static void add(FileList *list, OwnFile file) {
    list->out_of_memory |= !file.name || !ARRAY_PUSH(&list->files, file);
}

/* Scripts and pictures could be anyone's, so their marks count only beside our run.gp. */
static void add_figures(FileList *list, StringList figures, const ReportOptions *options,
                        bool has_run_script, Arena *arena) {
    for (const Resource *script = resources; script->path; script++)
        if (figures_is_script(figures, script))
            add(list, (OwnFile){figures_script_name(script, arena), has_run_script ? "*" : NULL,
                                .is_editable = true});
    for (int format = 0; format < FIGURE_FORMATS; format++)
        for (int figure = 0; figure < figures.count; figure++)
            add(list, (OwnFile){figures_picture_name(figures.items[figure], format, arena),
                                has_run_script ? picture_marks[format] : NULL,
                                .is_skipped = format >= figures_format_count(options)});
}

Status report_files_open(const ReportContents *contents, const char *folder,
                         const ReportOptions *options, bool force, Arena *arena, OwnFiles *files,
                         Error *error) {
    *files = (OwnFiles){0};
    FileList list = {0};
    const char *script_path = arena_format(arena, "%s/%s", folder, run_script.name);
    if (!script_path)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < contents->table_count; i++)
        add(&list, contents->tables[i]);
    add(&list, run_script);
    add_figures(&list, *contents->figures, options,
                destination_has_mark(script_path, run_script.mark), arena);
    add(&list, *contents->last);
    int count = list.files.count;
    const OwnFile *kept = arena_copy(arena, list.files.items, (size_t)count * sizeof *kept);
    free(list.files.items);
    if (!kept || list.out_of_memory)
        return FAIL_NO_MEMORY(error);
    *files = (OwnFiles){folder, kept, count, .force = force};
    return own_files_open(files, error);
}

Status report_files_check(const ReportContents *contents, const char *folder,
                          const ReportOptions *options, bool force, Error *error) {
    Arena arena = {0};
    OwnFiles files;
    Status status = report_files_open(contents, folder, options, force, &arena, &files, error);
    own_files_close(&files);
    arena_free(&arena);
    return status;
}
