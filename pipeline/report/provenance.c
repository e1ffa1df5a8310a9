/* The tables of what a run was made from. */
#include <string.h>

#include "pipeline/report/tables.h"
#include "pipeline/settings/settings.h"

static Table named_values_table(const NamedValues *values) {
    static const Column columns[] = {{"name", COLUMN_TEXT, "name"},
                                     {"value", COLUMN_TEXT, "value"}};
    Table table = TABLE_WITH(columns);
    for (int i = 0; i < values->count; i++) {
        table_add_text(&table, "%s", values->items[i].name);
        table_add_text(&table, "%s", values->items[i].value);
    }
    return table;
}

Table settings_table(const Study *study) {
    return named_values_table(&study->results->header.settings);
}

Table input_files_table(const Study *study) {
    return named_values_table(&study->results->header.inputs);
}

Table provenance_table(const Study *study) {
    return named_values_table(&study->results->header.provenance);
}

Table changed_settings_table(const Study *study) {
    static const Column columns[] = {{"name", COLUMN_TEXT, "name"},
                                     {"value", COLUMN_TEXT, "value"},
                                     {"default", COLUMN_TEXT, "default"}};
    Table table = TABLE_WITH(columns);
    const NamedValues *stored = &study->results->header.settings;
    Settings defaults;
    Text usual = {0};
    table.out_of_memory = settings_init(&defaults, NULL) != PCCTP_OK;
    for (int i = 0; i < stored->count && !table.out_of_memory; i++) {
        Setting setting;
        text_clear(&usual);
        if (setting_find(stored->items[i].name, &setting, NULL) == PCCTP_OK)
            settings_format(&defaults, setting, &usual);
        if (strcmp(stored->items[i].value, text_string(&usual)) == 0)
            continue;
        table_add_text(&table, "%s", stored->items[i].name);
        table_add_text(&table, "%s", stored->items[i].value);
        table_add_text(&table, "%s", text_string(&usual));
    }
    text_free(&usual);
    settings_free(&defaults);
    return table;
}
