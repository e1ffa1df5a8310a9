/* The data of the figures that set planners side by side in each group of instances. */
#include "pipeline/report/tables.h"

/* One box or bar. */
typedef struct {
    Group group;
    int position;  /* of the group along the axis, from 1 */
    int instances; /* in the group */
    int planner;
    Description values;
} Bar;

typedef struct {
    Measure *measure;
    PlannerFilter *shows;
    int panel_count;
    Grouping panels[2];
} Chart;

static const Chart regret_chart = {
    measure_regret_m, planner_is_compared, 2, {BY_TARGETS, BY_WINDY_EDGES}};
static const Chart saving_chart = {
    measure_saving_percent, planner_is_saver, 1, {BY_STOCHASTIC_EDGES}};
static const Chart solve_time_chart = {
    measure_seconds, planner_is_solver, 2, {BY_STOCHASTIC_EDGES, BY_TARGETS}};
static const Chart gap_chart = {measure_gap_percent, planner_has_gap, 1, {BY_STOCHASTIC_EDGES}};

typedef void AddBar(Table *table, const Study *study, const Bar *bar);

bool planner_is_compared(const Study *study, int planner) {
    (void)planner;
    return study->compared.count > 0;
}

static bool has_any(const Study *study, Measure *measure, int planner) {
    for (int i = 0; i < study->compared.count; i++)
        if (!isnan(measure(study, study->compared.items[i], planner)))
            return true;
    return false;
}

bool planner_is_saver(const Study *study, int planner) {
    return planner == study->pcctp && has_any(study, measure_saving_m, planner);
}

bool planner_has_gap(const Study *study, int planner) {
    return has_any(study, measure_gap_percent, planner);
}

bool planner_is_solver(const Study *study, int planner) {
    const Tables *tables = &study->results->tables;
    for (int i = 0; i < tables->instances.count; i++) {
        const InstanceRow *instance = &tables->instances.items[i];
        if (instance->fate == FATE_KEPT && study_outcome(study, instance, planner)->has_policy)
            return true;
    }
    return false;
}

static void add_group(Table *table, const Study *study, const Chart *chart, Bar bar, AddBar *add) {
    bar.instances = group_size(study, bar.group);
    for (bar.planner = 0; bar.planner < study->planners.count; bar.planner++) {
        if (!chart->shows(study, bar.planner))
            continue;
        bar.values = study_measure(study, bar.group, chart->measure, bar.planner);
        add(table, study, &bar);
    }
}

static Table chart_table(Table table, const Study *study, const Chart *chart, AddBar *add) {
    for (int panel = 0; panel < chart->panel_count; panel++) {
        Bar bar = {.group = study_first_group(study, chart->panels[panel]), .position = 1};
        for (; bar.group.least >= 0; study_next_group(study, &bar.group), bar.position++)
            add_group(&table, study, chart, bar, add);
    }
    return table;
}

/* Every row begins with its place in the figure. */
// clang-format off
#define PLACE_COLUMNS                                                                              \
    {"by", COLUMN_TEXT, NULL}, {"group", COLUMN_COUNT, NULL}, {"position", COLUMN_COUNT, NULL},    \
    {"planner_number", COLUMN_COUNT, NULL}
#define BAR_COLUMNS                                                                                \
    PLACE_COLUMNS, {"instances", COLUMN_COUNT, NULL}, {"finished", COLUMN_COUNT, NULL}
#define LAST_COLUMNS {"planner", COLUMN_TEXT, NULL}, {"group_most", COLUMN_COUNT, NULL}
#define BOX_COLUMNS(unit, kind)                                                                    \
    BAR_COLUMNS, {"least_" unit, kind, NULL}, {"low_whisker_" unit, kind, NULL},                   \
    {"lower_quartile_" unit, kind, NULL}, {"median_" unit, kind, NULL},                            \
    {"upper_quartile_" unit, kind, NULL}, {"high_whisker_" unit, kind, NULL},                      \
    {"most_" unit, kind, NULL}, LAST_COLUMNS
#define MEAN_COLUMNS(unit, kind)                                                                   \
    BAR_COLUMNS, {"mean_" unit, kind, NULL}, {"mean_low_" unit, kind, NULL},                       \
    {"mean_high_" unit, COLUMN_UP_TO, NULL}, LAST_COLUMNS
// clang-format on

static void add_place(Table *table, const Bar *bar) {
    table_add_text(table, "%s", grouping_names[bar->group.by]);
    table_add_number(table, bar->group.least);
    table_add_number(table, bar->position);
    table_add_number(table, bar->planner + 1);
}

static void add_place_and_counts(Table *table, const Bar *bar) {
    add_place(table, bar);
    table_add_number(table, bar->instances);
    table_add_number(table, bar->values.count);
}

static void add_last(Table *table, const Study *study, const Bar *bar) {
    table_add_text(table, "%s", study->planners.items[bar->planner]);
    table_add_number(table, bar->group.most);
}

static void add_box(Table *table, const Study *study, const Bar *bar) {
    const Description *box = &bar->values;
    add_place_and_counts(table, bar);
    table_add_number(table, box->least);
    table_add_number(table, box->low_whisker);
    table_add_number(table, box->lower_quartile);
    table_add_number(table, box->median);
    table_add_number(table, box->upper_quartile);
    table_add_number(table, box->high_whisker);
    table_add_number(table, box->most);
    add_last(table, study, bar);
}

static void add_outliers(Table *table, const Study *study, const Bar *bar) {
    (void)study;
    const Description *box = &bar->values;
    for (int i = 0; i < box->count; i++) {
        if (box->sorted[i] >= box->low_whisker && box->sorted[i] <= box->high_whisker)
            continue;
        add_place(table, bar);
        table_add_number(table, box->sorted[i]);
    }
}

static void add_mean(Table *table, const Study *study, const Bar *bar) {
    add_place_and_counts(table, bar);
    table_add_number(table, bar->values.mean);
    table_add_interval(table, sample_mean_interval(study->sample));
    add_last(table, study, bar);
}

Table regret_boxes_table(const Study *study) {
    static const Column columns[] = {BOX_COLUMNS("m", COLUMN_METRES)};
    return chart_table(TABLE_WITH(columns), study, &regret_chart, add_box);
}

Table regret_outliers_table(const Study *study) {
    static const Column columns[] = {PLACE_COLUMNS, {"value_m", COLUMN_METRES, NULL}};
    return chart_table(TABLE_WITH(columns), study, &regret_chart, add_outliers);
}

Table mean_regret_table(const Study *study) {
    static const Column columns[] = {MEAN_COLUMNS("m", COLUMN_METRES)};
    return chart_table(TABLE_WITH(columns), study, &regret_chart, add_mean);
}

Table mean_saving_table(const Study *study) {
    static const Column columns[] = {MEAN_COLUMNS("percent", COLUMN_PERCENT)};
    return chart_table(TABLE_WITH(columns), study, &saving_chart, add_mean);
}

Table solve_time_boxes_table(const Study *study) {
    static const Column columns[] = {BOX_COLUMNS("s", COLUMN_SECONDS)};
    return chart_table(TABLE_WITH(columns), study, &solve_time_chart, add_box);
}

Table solve_time_outliers_table(const Study *study) {
    static const Column columns[] = {PLACE_COLUMNS, {"value_s", COLUMN_SECONDS, NULL}};
    return chart_table(TABLE_WITH(columns), study, &solve_time_chart, add_outliers);
}

Table gap_boxes_table(const Study *study) {
    static const Column columns[] = {BOX_COLUMNS("percent", COLUMN_PERCENT)};
    return chart_table(TABLE_WITH(columns), study, &gap_chart, add_box);
}

Table gap_outliers_table(const Study *study) {
    static const Column columns[] = {PLACE_COLUMNS, {"value_percent", COLUMN_PERCENT, NULL}};
    return chart_table(TABLE_WITH(columns), study, &gap_chart, add_outliers);
}
