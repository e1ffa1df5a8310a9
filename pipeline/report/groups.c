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
    bool with_unproven;
} TourFinder;

static const TourFinder regret_chart = {
    measure_regret_m, planner_is_compared, 2, {BY_TARGETS, BY_WINDY_EDGES}, false};
static const TourFinder saving_chart = {
    measure_saving_percent, planner_is_saver, 1, {BY_STOCHASTIC_EDGES}, false};
/* The unproven instances took longest, so leaving them out would flatter the solver. */
static const TourFinder solve_time_chart = {
    measure_seconds, planner_is_solver, 2, {BY_STOCHASTIC_EDGES, BY_TARGETS}, true};

typedef void AddBar(Table *table, const Study *study, const Bar *bar);

bool planner_is_compared(const Study *study, int planner) {
    (void)planner;
    return study->compared.count > 0;
}

bool planner_is_saver(const Study *study, int planner) {
    return planner == study->pcctp &&
           study_measure(study, EVERY_INSTANCE, measure_saving_m, planner).count > 0;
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

static void add_group(Table *table, const Study *study, const TourFinder *finder, Bar bar,
                      AddBar *add) {
    bar.instances = group_size(bar.group, &study->compared);
    if (finder->with_unproven)
        bar.instances += group_size(bar.group, &study->unproven);
    for (bar.planner = 0; bar.planner < study->planners.count; bar.planner++) {
        if (!finder->shows(study, bar.planner))
            continue;
        bar.values = finder->with_unproven
                         ? study_measure_kept(study, bar.group, finder->measure, bar.planner)
                         : study_measure(study, bar.group, finder->measure, bar.planner);
        add(table, study, &bar);
    }
}

static Table tour_finder_table(Table table, const Study *study, const TourFinder *finder,
                               AddBar *add) {
    for (int panel = 0; panel < finder->panel_count; panel++) {
        Bar bar = {.group = study_first_group(study, finder->panels[panel]), .position = 1};
        for (; bar.group.least >= 0; study_next_group(study, &bar.group), bar.position++)
            add_group(&table, study, finder, bar, add);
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
#define BOX_COLUMNS(unit, kind)                                                                    \
    BAR_COLUMNS, {"least_" unit, kind, NULL}, {"low_whisker_" unit, kind, NULL},                   \
    {"lower_quartile_" unit, kind, NULL}, {"median_" unit, kind, NULL},                            \
    {"upper_quartile_" unit, kind, NULL}, {"high_whisker_" unit, kind, NULL},                      \
    {"most_" unit, kind, NULL}, {"planner", COLUMN_TEXT, NULL}
#define MEAN_COLUMNS(unit, kind)                                                                   \
    BAR_COLUMNS, {"mean_" unit, kind, NULL}, {"mean_low_" unit, kind, NULL},                       \
    {"mean_high_" unit, COLUMN_UP_TO, NULL}, {"planner", COLUMN_TEXT, NULL}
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
    table_add_text(table, "%s", study->planners.items[bar->planner]);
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
    table_add_text(table, "%s", study->planners.items[bar->planner]);
}

Table regret_boxes_table(const Study *study) {
    static const Column columns[] = {BOX_COLUMNS("m", COLUMN_METRES)};
    return tour_finder_table(TABLE_WITH(columns), study, &regret_chart, add_box);
}

Table regret_outliers_table(const Study *study) {
    static const Column columns[] = {PLACE_COLUMNS, {"value_m", COLUMN_METRES, NULL}};
    return tour_finder_table(TABLE_WITH(columns), study, &regret_chart, add_outliers);
}

Table mean_regret_table(const Study *study) {
    static const Column columns[] = {MEAN_COLUMNS("m", COLUMN_METRES)};
    return tour_finder_table(TABLE_WITH(columns), study, &regret_chart, add_mean);
}

Table mean_saving_table(const Study *study) {
    static const Column columns[] = {MEAN_COLUMNS("percent", COLUMN_PERCENT)};
    return tour_finder_table(TABLE_WITH(columns), study, &saving_chart, add_mean);
}

Table solve_time_boxes_table(const Study *study) {
    static const Column columns[] = {BOX_COLUMNS("s", COLUMN_SECONDS)};
    return tour_finder_table(TABLE_WITH(columns), study, &solve_time_chart, add_box);
}

Table solve_time_outliers_table(const Study *study) {
    static const Column columns[] = {PLACE_COLUMNS, {"value_s", COLUMN_SECONDS, NULL}};
    return tour_finder_table(TABLE_WITH(columns), study, &solve_time_chart, add_outliers);
}
