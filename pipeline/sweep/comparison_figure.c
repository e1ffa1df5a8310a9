#include "pipeline/sweep/comparison_figure.h"

#include <string.h>

#include "base/escape.h"
#include "pipeline/report/figures.h"

/* Cairo draws no picture past 32,767 pixels. */
enum { MOST_ROWS = 400 };

static const Column columns[] = {
    {"variant_number", COLUMN_COUNT, NULL},
    {"planner_number", COLUMN_COUNT, NULL},
    {"slot", COLUMN_COUNT, NULL},
    {"mean_m", COLUMN_METRES, NULL},
    {"mean_low_m", COLUMN_METRES, NULL},
    {"mean_high_m", COLUMN_UP_TO, NULL},
    {"difference_m", COLUMN_METRES, NULL},
    {"difference_low_m", COLUMN_METRES, NULL},
    {"difference_high_m", COLUMN_UP_TO, NULL},
    {"inputs", COLUMN_TEXT, NULL},
};

typedef struct {
    const Comparison *comparison;
    const ComparisonRow *rows;
    int row_count; /* of whole variants */
    const char *planners[MOST_ROWS];
    int planner_count;
} Figure;

static int planner_number(Figure *figure, const char *name) {
    for (int i = 0; i < figure->planner_count; i++)
        if (strcmp(figure->planners[i], name) == 0)
            return i + 1;
    figure->planners[figure->planner_count] = name;
    return ++figure->planner_count;
}

static void add_points(Figure *figure, Text *points) {
    Table table = TABLE_WITH(columns);
    for (int i = 0, slot = 0; i < figure->row_count; i++) {
        const ComparisonRow *row = &figure->rows[i];
        slot = i > 0 && row[-1].variant == row->variant ? slot + 1 : 1;
        table_add_number(&table, row->variant + 1);
        table_add_number(&table, planner_number(figure, row->planner));
        table_add_number(&table, slot);
        comparison_add_cells(&table, row->regret_m);
        table_add_text(&table, "%s", row->inputs);
    }
    table_write_csv(&table, NULL, points);
    table_free(&table);
}

/* The kinds of interval among one variant's rows, and anything that weakens its means. */
static void add_note(const ComparisonRow *rows, int count, Text *script) {
    const char *pairing = "";
    bool failed = false, cut_short = false, sampled = false, heuristic = false, missed = false;
    for (const ComparisonRow *row = rows; row < rows + count; row++) {
        if (*row->pairing)
            pairing =
                *pairing && pairing != row->pairing ? "paired by instance or lake" : row->pairing;
        failed |= row->failures > 0;
        cut_short |= row->cut_short > 0;
        sampled |= row->sampled > 0;
        heuristic |= row->heuristic > 0;
        missed |= row->missed_targets > 0;
    }
    text_format(script, "variant_note[%d] = '%d instance%s%s%s%s%s%s'\n", rows->variant + 1,
                rows->instances, rows->instances == 1 ? "" : "s", failed ? ", failures" : "",
                cut_short ? ", searches cut short" : "", sampled ? ", sampled estimates" : "",
                heuristic ? ", heuristic tours" : "", missed ? ", missed targets" : "");
    text_format(script, "variant_pairing[%d] = '%s'\n", rows->variant + 1,
                rows->variant == 0 ? "the first variant" : pairing);
}

static void add_variants(const Figure *figure, Text *script) {
    const SweepFolder *sweep = figure->comparison->sweep;
    text_format(script, "variants = %d\nall_variants = %d\n",
                figure->rows[figure->row_count - 1].variant + 1, sweep->variants.count);
    text_add(script, "array variant_name[variants]\narray variant_note[variants]\n"
                     "array variant_pairing[variants]\narray variant_planners[variants]\n");
    for (int first = 0, end = 0; first < figure->row_count; first = end) {
        int number = figure->rows[first].variant;
        while (end < figure->row_count && figure->rows[end].variant == number)
            end++;
        /* A folder's name is short enough, and still that of one variant alone. */
        const ListedVariant *variant = &sweep->variants.items[number];
        text_format(script, "variant_name[%d] = ", number + 1);
        figures_add_label(script,
                          strlen(variant->name) > MOST_FOLDER_NAME_BYTES ? variant->folder
                                                                         : variant->name,
                          MOST_FOLDER_NAME_BYTES);
        text_format(script, "\nvariant_planners[%d] = %d\n", number + 1, end - first);
        add_note(figure->rows + first, end - first, script);
    }
}

void comparison_describe_figure(const Comparison *comparison, Text *script, Text *points) {
    Figure figure = {comparison, comparison->rows.items, .row_count = comparison->rows.count};
    while (figure.row_count > MOST_ROWS ||
           (figure.row_count < comparison->rows.count &&
            figure.rows[figure.row_count].variant == figure.rows[figure.row_count - 1].variant))
        figure.row_count--;
    add_points(&figure, points);

    Text inputs = {0};
    comparison_describe_inputs(comparison, &inputs);
    text_add(script, RUN_SCRIPT_HEADING "set encoding utf8\ninputs = ");
    escape_gnuplot(script, text_string(&inputs));
    script->out_of_memory |= inputs.out_of_memory;
    text_free(&inputs);
    text_add(script, "\n# Each variant has these in its own note.\n"
                     "instances = lakes = unproven = sampled = heuristic = 0\n");
    text_format(script, "array planner_name[%d]\n", figure.planner_count);
    for (int i = 0; i < figure.planner_count; i++) {
        text_format(script, "planner_name[%d] = ", i + 1);
        figures_add_label(script, figure.planners[i], LONGEST_LEGEND_NAME);
        text_add(script, "\n");
    }
    add_variants(&figure, script);
}
