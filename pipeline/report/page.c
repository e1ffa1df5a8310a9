#include "pipeline/report/page.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/escape.h"
#include "base/file.h"
#include "base/resource.h"
#include "pipeline/report/figures.h"
#include "pipeline/report/maps.h"
#include "pipeline/report/summary.h"
#include "pipeline/report/tables.h"
#include "pipeline/report/wind_rose.h"

enum { MOST_LISTED_ROWS = 25 };

/* The slots that hold a table. A long one is cut short where `file` has all of it. */
typedef struct {
    const char *name;
    TableMaker *make;
    const char *file;
} TableSlot;

static const TableSlot table_slots[] = {
    {"headline", headline_table, NULL},
    {"medians_by_targets", medians_by_targets_table, NULL},
    {"medians_by_windy_edges", medians_by_windy_edges_table, NULL},
    {"savings", savings_table, NULL},
    {"funnel", funnel_table, NULL},
    {"failures", failures_table, "tables/failures.csv"},
    {"unproven", unproven_table, "tables/unproven.csv"},
    {"changed_settings", changed_settings_table, NULL},
    {"settings", settings_table, NULL},
    {"input_files", input_files_table, NULL},
    {"provenance", provenance_table, NULL},
};

typedef struct {
    const Study *study;
    const Table *leaderboard;
    const char *figure_folder;
} Page;

static void add_table(const Study *study, const TableSlot *slot, Text *out) {
    Table table = slot->make(study);
    int rows = table_row_count(&table);
    if (rows == 0 && !table.out_of_memory)
        text_add(out, "<p>None.</p>");
    else
        table_write_html(&table, slot->file ? MOST_LISTED_ROWS : INT_MAX, out);
    if (slot->file && rows > MOST_LISTED_ROWS)
        text_format(out, "<p class=\"note\">These are the first %d of %d. %s has them all.</p>",
                    MOST_LISTED_ROWS, rows, slot->file);
    table_free(&table);
}

static void add_banner(const Study *study, Text *out) {
    const RunHeader *header = &study->results->header;
    text_format(out, "<p class=\"banner%s\"><strong>Inputs: %s.</strong> ",
                header->simulated ? " simulated" : "", study->inputs);
    if (header->from_graph_files)
        text_format(out, "%sEach counts as one lake below.",
                    header->simulated ? "" : "None of them is marked as simulated. ");
    else if (header->generated_lakes)
        text_add(out, "The shorelines were made up by the program, and are of no real lake.");
    else if (header->simulated)
        text_add(out, "The shorelines were read from a file, but the water over them is "
                      "simulated: no satellite saw these pixels.");
    if (!header->from_graph_files)
        text_format(out, " Starts and targets are drawn at random, and %s.",
                    header->wind_rose.count > 0
                        ? "waves are modelled from <a href=\"#wind\">a wind record</a>"
                        : "wind is a model");
    text_add(out, "</p>");
}

static void add_percent_encoded(Text *out, const Text *bytes) {
    for (size_t i = 0; i < bytes->length; i++) {
        unsigned char byte = (unsigned char)bytes->data[i];
        if (byte < ' ' || byte > '~' || strchr("%#&\"<>", byte))
            text_format(out, "%%%02X", byte);
        else
            text_add_bytes(out, &byte, 1);
    }
}

/* As an image rather than inline, so that nothing in gnuplot's output can touch the page. */
static Status add_figure(const Page *page, const char *name, Text *out, Error *error) {
    if (!page->figure_folder) {
        text_add(out, "<p class=\"banner\">This figure was not drawn. With gnuplot installed, "
                      "<code>pcctp report DIR --set report.figures=all</code> adds it.</p>");
        return PCCTP_OK;
    }
    Text path = {0}, svg = {0};
    text_format(&path, "%s/%s.svg", page->figure_folder, name);
    Status status = file_read(text_string(&path), LARGEST_FIGURE_BYTES, &svg, error);
    text_format(out, "<img alt=\"The figure %s.svg, described below\"", name);
    text_add(out, " src=\"data:image/svg+xml,");
    add_percent_encoded(out, &svg);
    text_add(out, "\">");
    text_free(&path);
    text_free(&svg);
    return status;
}

static Status fill_slot(const Page *page, const char *slot, Text *out, Error *error) {
    const Study *study = page->study;
    for (int i = 0; i < COUNT_OF(table_slots); i++)
        if (strcmp(slot, table_slots[i].name) == 0) {
            add_table(study, &table_slots[i], out);
            return PCCTP_OK;
        }
    if (strncmp(slot, "figure ", strlen("figure ")) == 0)
        return add_figure(page, slot + strlen("figure "), out, error);
    if (strcmp(slot, "maps") == 0)
        return maps_write_best(study, out, error);

    if (strcmp(slot, "style") == 0)
        text_add(out, resource_text("pipeline/report/page.css"));
    else if (strcmp(slot, "inputs") == 0)
        escape_html(out, study->inputs);
    else if (strcmp(slot, "banner") == 0)
        add_banner(study, out);
    else if (strcmp(slot, "counts") == 0)
        summary_write_counts(study, out);
    else if (strcmp(slot, "leaderboard") == 0)
        table_write_html(page->leaderboard, INT_MAX, out);
    else if (strcmp(slot, "leaderboard_parts") == 0)
        summary_write_parts(study, true, out);
    else if (strcmp(slot, "wind") == 0)
        wind_rose_write_section(&study->results->header, out);
    else if (strcmp(slot, "resamples") == 0)
        format_quantity(out, study->options->bootstrap_samples, COLUMN_COUNT);
    else
        return FAIL(error, PCCTP_BUG, "the report's page has an unknown slot, '%s'", slot);
    return PCCTP_OK;
}

Status page_write(const Study *study, const Table *leaderboard, const char *figure_folder,
                  Text *out, Error *error) {
    Page page = {study, leaderboard, figure_folder};
    const char *rest = resource_text("pipeline/report/page.html");
    for (const char *opening; (opening = strstr(rest, "{{"));) {
        text_add_bytes(out, rest, (size_t)(opening - rest));
        int length = (int)strcspn(opening + 2, "}");
        char slot[64];
        snprintf(slot, sizeof slot, "%.*s", length, opening + 2);
        TRY(fill_slot(&page, slot, out, error));
        rest = opening + length + strlen("{{}}");
    }
    text_add(out, rest);
    return PCCTP_OK;
}
