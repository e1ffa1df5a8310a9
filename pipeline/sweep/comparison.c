#include "pipeline/sweep/comparison.h"

#include <stdio.h>

#include "base/escape.h"
#include "pipeline/report/figures.h"
#include "pipeline/report/report_files.h"
#include "pipeline/sweep/comparison_figure.h"

static const char *figure_name = "comparison";
static const StringList figures = {&figure_name, 1};
static const OwnFile points_file = {"figures/comparison_points.csv",
                                    .mark = "variant_number,planner_number,slot,*"};
static const OwnFile table_file = {"comparison.csv",
                                   .mark = "variant,planner,instances,lakes,failures,cut_short,*"};
static const ReportContents contents = {&points_file, 1, &figures, &table_file};

Status comparison_check(const SweepFolder *sweep, const ReportOptions *options, bool force,
                        Error *error) {
    return report_files_check(&contents, sweep->path, options, force, error);
}

static void summarise(const Comparison *comparison, const Table *table, Text *out) {
    text_add(out, "\nInputs: ");
    comparison_describe_inputs(comparison, out);
    text_add(out, ".\nMean expected regret, and its difference from that of ");
    escape_terminal(out, comparison->sweep->variants.items[0].name);
    text_add(out, ":\n");
    table_write_text(table, out);
    bool sampled = false;
    for (int i = 0; i < comparison->rows.count; i++)
        sampled |= comparison->rows.items[i].sampled > 0;
    if (sampled)
        text_add(out, "Some means take in sampled estimates, which the file counts.\n");
    text_format(out, "\nThe comparison is %s/%s\n", comparison->sweep->path, table_file.name);
}

typedef struct {
    Text table, summary, script, points;
} Outputs;

static Status save(OwnFiles *files, const OwnFile *file, const Text *text, Error *error) {
    TRY(text_status(text, error));
    return own_files_write(files, file->name, text->data, text->length, error);
}

static Status write_all(Comparison *comparison, const ReportOptions *options, OwnFiles *files,
                        Outputs *out, Error *error) {
    Table table = comparison_table(comparison);
    table_write_csv(&table, NULL, &out->table);
    summarise(comparison, &table, &out->summary);
    table_free(&table);
    comparison_describe_figure(comparison, &out->script, &out->points);
    TRY(save(files, &points_file, &out->points, error));
    TRY(figures_write_scripts(figures, &out->script, files, error));
    /* A gnuplot that fails must not cost the user the table. */
    Drawing drawing;
    figures_start(figures, options, files, &drawing);
    Status drawn = figures_finish(&drawing, error);
    TRY(save(files, &table_file, &out->table, error));
    TRY(text_status(&out->summary, error));
    fputs(out->summary.data, stdout);
    return drawn;
}

Status comparison_write(const SweepFolder *sweep, const ReportOptions *options, bool force,
                        Error *error) {
    Comparison comparison;
    OwnFiles files = {0};
    Outputs out = {0};
    Status status = comparison_make(sweep, options, &comparison, error);
    if (status == PCCTP_OK)
        status = report_files_open(&contents, sweep->path, options, force, &comparison.strings,
                                   &files, error);
    if (status == PCCTP_OK)
        status = write_all(&comparison, options, &files, &out, error);
    own_files_close(&files);
    text_free(&out.table);
    text_free(&out.summary);
    text_free(&out.script);
    text_free(&out.points);
    comparison_free(&comparison);
    return status;
}
