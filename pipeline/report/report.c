#include "pipeline/report/report.h"

#include "pipeline/report/figures.h"
#include "pipeline/report/page.h"
#include "pipeline/report/report_files.h"
#include "pipeline/report/summary.h"
#include "pipeline/report/tables.h"

typedef struct {
    const char *path;
    TableMaker *make;
} TableFile;

static const TableFile listings[] = {
    {"tables/headline.csv", headline_table},
    {"tables/funnel.csv", funnel_table},
    {"tables/savings.csv", savings_table},
    {"tables/unproven.csv", unproven_table},
    {"tables/outcomes.csv", outcomes_table},
    {"tables/leaderboard_proven.csv", proven_leaderboard_table},
    {"tables/leaderboard_unproven.csv", unproven_leaderboard_table},
    {"tables/failures.csv", failures_table},
};

static const TableFile figure_data[] = {
    {"figures/regret_boxes.csv", regret_boxes_table},
    {"figures/regret_outliers.csv", regret_outliers_table},
    {"figures/mean_regret.csv", mean_regret_table},
    {"figures/savings_distribution.csv", savings_distribution_table},
    {"figures/mean_saving.csv", mean_saving_table},
    {"figures/solve_time_boxes.csv", solve_time_boxes_table},
    {"figures/solve_time_outliers.csv", solve_time_outliers_table},
    {"figures/gap_boxes.csv", gap_boxes_table},
    {"figures/gap_outliers.csv", gap_outliers_table},
};

typedef struct {
    const char *folder;
    OwnFiles files;
    Study study;
    Table leaderboard;
    Text contents; /* of the file being written */
    Arena paths;
} Report;

static Status path_of(Report *report, const char *name, const char **path, Error *error) {
    *path = arena_format(&report->paths, "%s/%s", report->folder, name);
    return *path ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status save_contents(Report *report, const char *name, Error *error) {
    TRY(text_status(&report->contents, error));
    TRY(own_files_write(&report->files, name, report->contents.data, report->contents.length,
                        error));
    text_clear(&report->contents);
    return PCCTP_OK;
}

static Status save_table(Report *report, const char *name, TableMaker *make, const char *label,
                         Error *error) {
    Table table = make(&report->study);
    table_write_csv(&table, label, &report->contents);
    table_free(&table);
    return save_contents(report, name, error);
}

static Status save_labelled(Report *report, const TableFile *tables, int count, Error *error) {
    for (int i = 0; i < count; i++)
        TRY(save_table(report, tables[i].path, tables[i].make, report->study.inputs, error));
    return PCCTP_OK;
}

static Status write_tables(Report *report, Error *error) {
    /* Its columns are fixed, so summary.txt beside it says what is simulated or sampled. */
    TRY(save_table(report, "regret.csv", regret_table, NULL, error));
    report->leaderboard = leaderboard_table(&report->study);
    summary_write(&report->study, &report->leaderboard, &report->contents);
    TRY(save_contents(report, "summary.txt", error));
    table_write_csv(&report->leaderboard, report->study.inputs, &report->contents);
    TRY(save_contents(report, "leaderboard.csv", error));
    return save_labelled(report, listings, COUNT_OF(listings), error);
}

/* gnuplot takes longest, so it starts first. If it fails, the rest of the report is still written.
 */
static Status write_report(Report *report, FILE *summary, Error *error) {
    const Study *study = &report->study;
    const char *figures, *page;
    TRY(path_of(report, "figures", &figures, error));
    TRY(path_of(report, "report.html", &page, error));
    TRY(save_labelled(report, figure_data, COUNT_OF(figure_data), error));
    figures_describe_run(study, &report->contents);
    TRY(figures_write_scripts(run_figures, &report->contents, &report->files, error));
    text_clear(&report->contents);

    Drawing drawing;
    figures_start(run_figures, study->options, &report->files, &drawing);
    Status status = write_tables(report, error);
    if (status == PCCTP_OK)
        status =
            page_write(study, &report->leaderboard, figures_wait_for_svg(&drawing) ? figures : NULL,
                       &report->contents, error);
    Status drawn = figures_finish(&drawing, status == PCCTP_OK ? error : NULL);
    TRY(status);
    TRY(save_contents(report, "report.html", error));

    summary_write(study, &report->leaderboard, &report->contents);
    TRY(text_status(&report->contents, error));
    fprintf(summary, "%s\nThe report is %s\n", report->contents.data, page);
    return drawn;
}

Status report_write(const char *folder, const ReportOptions *options, bool force, FILE *summary,
                    Error *error) {
    Report report = {.folder = folder};
    Status status = study_open(folder, options, &report.study, error);
    if (status == PCCTP_OK)
        status = report_files_open(&run_report, folder, options, force, &report.paths,
                                   &report.files, error);
    if (status == PCCTP_OK)
        status = write_report(&report, summary, error);
    own_files_close(&report.files);
    table_free(&report.leaderboard);
    study_close(&report.study);
    text_free(&report.contents);
    arena_free(&report.paths);
    return status;
}
