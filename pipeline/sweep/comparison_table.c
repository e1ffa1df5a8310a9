#include "pipeline/sweep/comparison_table.h"

#include <math.h>
#include <string.h>

#include "pipeline/run/resume/stored_settings.h"

static Compared compare(const Match *match, Measure *measure, int planner, int base_planner) {
    const Study *study = &match->variant->study;
    Compared compared = {.difference = {NAN, {NAN, NAN}}};
    compared.mean.value = study_measure(study, EVERY_INSTANCE, measure, planner).mean;
    compared.mean.interval = sample_mean_interval(study->sample);
    if (base_planner != NO_PLANNER)
        compared.difference = match_difference(match, measure, planner, base_planner);
    return compared;
}

static ComparisonRow make_row(const Match *match, int planner) {
    const Study *study = &match->variant->study, *base = &match->base->study;
    int base_planner =
        study == base ? NO_PLANNER : study_find_planner(base, study->planners.items[planner]);
    ComparisonRow row = {
        .pairing = base_planner == NO_PLANNER
                       ? ""
                       : pairing_names[match_pairing(match, planner, base_planner)],
        .inputs = study->inputs,
        .instances = study->compared.count,
        .lakes = study->compared_lakes,
        .missed_targets =
            study_measure(study, EVERY_INSTANCE, measure_missed_targets, planner).mean,
        .regret_m = compare(match, measure_regret_m, planner, base_planner),
        .saving_m = compare(match, measure_saving_m, planner == study->tsp ? NO_PLANNER : planner,
                            base_planner),
    };
    for (int i = 0; i < study->compared.count; i++) {
        const InstanceRow *instance = study->compared.items[i];
        const OutcomeRow *outcome = study_outcome(study, instance, planner);
        row.failures += outcome->failure != NULL;
        row.cut_short += outcome->cut_short && !outcome->failure;
        row.sampled += regret_is_sampled(instance, outcome);
        row.heuristic += regret_is_heuristic(instance, outcome);
    }
    return row;
}

static Status add_rows(Comparison *comparison, int number, const FinishedVariant *variant,
                       const FinishedVariant *base, Error *error) {
    Match match;
    Status status = match_variants(variant, base, &match, error);
    for (int i = 0; status == PCCTP_OK && i < variant->study.planners.count; i++) {
        ComparisonRow row = make_row(&match, i);
        row.variant = number;
        row.planner = arena_format(&comparison->strings, "%s", variant->study.planners.items[i]);
        if (!row.planner || !ARRAY_PUSH(&comparison->rows, row))
            status = FAIL_NO_MEMORY(error);
    }
    match_free(&match);
    return status;
}

/* Only the first variant stays open, since each may hold a million outcomes. */
static Status add_variant(Comparison *comparison, int number, const ReportOptions *options,
                          FinishedVariant *variant, const FinishedVariant *base, Error *error) {
    Settings *settings = &comparison->settings[number];
    variant->settings = settings;
    TRY(study_open(comparison->sweep->variants.items[number].path, options, &variant->study,
                   error));
    TRY(settings_init(settings, error));
    TRY(settings_from_header(&variant->study.results->header, settings, error));
    return add_rows(comparison, number, variant, base, error);
}

Status comparison_make(const SweepFolder *sweep, const ReportOptions *options,
                       Comparison *comparison, Error *error) {
    *comparison = (Comparison){sweep, .settings = NEW(Settings, sweep->variants.count)};
    if (!comparison->settings)
        return FAIL_NO_MEMORY(error);
    FinishedVariant base = {0};
    Status status = add_variant(comparison, 0, options, &base, &base, error);
    for (int i = 1; status == PCCTP_OK && i < sweep->variants.count; i++) {
        FinishedVariant variant = {0};
        status = add_variant(comparison, i, options, &variant, &base, error);
        study_close(&variant.study);
    }
    study_close(&base.study);
    return status;
}

void comparison_free(Comparison *comparison) {
    for (int i = 0; comparison->settings && i < comparison->sweep->variants.count; i++)
        settings_free(&comparison->settings[i]);
    free(comparison->settings);
    free(comparison->rows.items);
    arena_free(&comparison->strings);
}

/* Then a column for each setting that varies. */
static const Column fixed_columns[] = {
    {"variant", COLUMN_TEXT, "variant"},
    {"planner", COLUMN_TEXT, "planner"},
    {"instances", COLUMN_COUNT, "instances"},
    {"lakes", COLUMN_COUNT, NULL},
    {"failures", COLUMN_COUNT, "failed"},
    {"cut_short", COLUMN_COUNT, NULL},
    {"sampled", COLUMN_COUNT, NULL},
    {"heuristic_tours", COLUMN_COUNT, NULL},
    {"mean_missed_targets", COLUMN_MEAN_COUNT, NULL},
    {"mean_regret_m", COLUMN_METRES, "regret"},
    {"mean_regret_low_m", COLUMN_METRES, NULL},
    {"mean_regret_high_m", COLUMN_UP_TO, NULL},
    {"regret_difference_m", COLUMN_METRES, "difference"},
    {"regret_difference_low_m", COLUMN_METRES, "95% interval"},
    {"regret_difference_high_m", COLUMN_UP_TO, NULL},
    {"mean_saving_m", COLUMN_METRES, NULL},
    {"mean_saving_low_m", COLUMN_METRES, NULL},
    {"mean_saving_high_m", COLUMN_UP_TO, NULL},
    {"saving_difference_m", COLUMN_METRES, NULL},
    {"saving_difference_low_m", COLUMN_METRES, NULL},
    {"saving_difference_high_m", COLUMN_UP_TO, NULL},
    {"pairing", COLUMN_TEXT, "pairing"},
    {"against", COLUMN_TEXT, NULL},
    {"folder", COLUMN_TEXT, NULL},
    {"inputs", COLUMN_TEXT, NULL},
};

void comparison_add_cells(Table *table, Compared compared) {
    table_add_number(table, compared.mean.value);
    table_add_interval(table, compared.mean.interval);
    table_add_number(table, compared.difference.value);
    table_add_interval(table, compared.difference.interval);
}

static void add_table_row(Table *table, const Comparison *comparison, const ComparisonRow *row) {
    const ListedVariant *variants = comparison->sweep->variants.items;
    table_add_text(table, "%s", variants[row->variant].name);
    table_add_text(table, "%s", row->planner);
    const int counts[] = {row->instances, row->lakes,   row->failures,
                          row->cut_short, row->sampled, row->heuristic};
    for (int i = 0; i < COUNT_OF(counts); i++)
        table_add_number(table, counts[i]);
    table_add_number(table, row->missed_targets);
    comparison_add_cells(table, row->regret_m);
    comparison_add_cells(table, row->saving_m);
    table_add_text(table, "%s", row->pairing);
    table_add_text(table, "%s", *row->pairing ? variants[0].name : "");
    table_add_text(table, "%s", variants[row->variant].folder);
    table_add_text(table, "%s", row->inputs);

    Text value = {0};
    Setting setting;
    for (int i = COUNT_OF(fixed_columns); i < table->column_count; i++) {
        text_clear(&value);
        if (setting_find(table->columns[i].key, &setting, NULL) == PCCTP_OK)
            settings_format(&comparison->settings[row->variant], setting, &value);
        table_add_text(table, "%s", text_string(&value));
    }
    table->out_of_memory |= value.out_of_memory;
    text_free(&value);
}

static bool varies(const Comparison *comparison, Setting setting) {
    for (int i = 1; i < comparison->sweep->variants.count; i++)
        if (!settings_agree_on(&comparison->settings[0], &comparison->settings[i], setting))
            return !setting_is_neutral(setting_name(setting).text);
    return false;
}

Table comparison_table(Comparison *comparison) {
    Table table = TABLE_WITH(fixed_columns);
    Setting setting;
    int setting_count = 0;
    while (setting_at(setting_count, &setting))
        setting_count++;
    Column *columns = ARENA_NEW(&comparison->strings, Column, table.column_count + setting_count);
    if (!columns)
        return (Table){.out_of_memory = true};
    table.columns = memcpy(columns, fixed_columns, sizeof fixed_columns);
    for (int i = 0; setting_at(i, &setting); i++) {
        if (!varies(comparison, setting))
            continue;
        const char *key = arena_format(&comparison->strings, "%s", setting_name(setting).text);
        if (!key)
            return (Table){.out_of_memory = true};
        columns[table.column_count++] = (Column){key, COLUMN_TEXT, NULL};
    }
    for (int i = 0; i < comparison->rows.count; i++)
        add_table_row(&table, comparison, &comparison->rows.items[i]);
    return table;
}

void comparison_describe_inputs(const Comparison *comparison, Text *out) {
    const ComparisonRow *rows = comparison->rows.items;
    for (int i = 0; i < comparison->rows.count; i++) {
        int first = 0;
        while (strcmp(rows[first].inputs, rows[i].inputs) != 0)
            first++;
        if (first == i)
            text_format(out, "%s%s", i > 0 ? "; or " : "", rows[i].inputs);
    }
}
