#include "store/rows.h"

#include <limits.h>
#include <math.h>
#include <string.h>

const char *const fate_names[FATE_COUNT + 1] = {"kept", "left out", "failed", NULL};

Status named_values_add(NamedValues *values, const char *name, const char *value, Arena *strings,
                        Error *error) {
    NamedValue added = {arena_format(strings, "%s", name), arena_format(strings, "%s", value)};
    return added.name && added.value && ARRAY_PUSH(values, added) ? PCCTP_OK
                                                                  : FAIL_NO_MEMORY(error);
}

static Status copy_values(const NamedValues *values, NamedValues *copy, Arena *strings,
                          Error *error) {
    for (int i = 0; i < values->count; i++)
        TRY(named_values_add(copy, values->items[i].name, values->items[i].value, strings, error));
    return PCCTP_OK;
}

Status run_header_copy(const RunHeader *header, RunHeader *copy, Arena *strings, Error *error) {
    *copy = (RunHeader){.generated_lakes = header->generated_lakes,
                        .simulated_imagery = header->simulated_imagery,
                        .simulated = header->simulated,
                        .from_graph_files = header->from_graph_files,
                        .features_read = header->features_read};
    for (int i = 0; i < header->features_left_out.count; i++) {
        ReasonCount row = header->features_left_out.items[i];
        row.reason = arena_format(strings, "%s", row.reason);
        if (!row.reason || !ARRAY_PUSH(&copy->features_left_out, row))
            return FAIL_NO_MEMORY(error);
    }
    for (int i = 0; i < header->wind_rose.count; i++)
        if (!ARRAY_PUSH(&copy->wind_rose, header->wind_rose.items[i]))
            return FAIL_NO_MEMORY(error);
    copy->planners.items = ARENA_NEW(strings, const char *, header->planners.count);
    if (!copy->planners.items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < header->planners.count; i++, copy->planners.count++) {
        copy->planners.items[i] = arena_format(strings, "%s", header->planners.items[i]);
        if (!copy->planners.items[i])
            return FAIL_NO_MEMORY(error);
    }
    TRY(copy_values(&header->settings, &copy->settings, strings, error));
    TRY(copy_values(&header->inputs, &copy->inputs, strings, error));
    return copy_values(&header->provenance, &copy->provenance, strings, error);
}

int run_header_count_lakes(const RunHeader *header) {
    double count = (double)header->features_read;
    for (int i = 0; i < header->features_left_out.count; i++)
        count -= (double)header->features_left_out.items[i].count;
    return (int)fmin(fmax(count, 0), INT_MAX);
}

const char *named_value(const NamedValues *values, const char *name) {
    for (int i = 0; i < values->count; i++)
        if (strcmp(values->items[i].name, name) == 0)
            return values->items[i].value;
    return NULL;
}

bool named_values_differ(const NamedValues *a, const NamedValues *b, const char *name) {
    const char *first = named_value(a, name), *second = named_value(b, name);
    return first && second ? strcmp(first, second) != 0 : first != second;
}

void run_header_free(RunHeader *header) {
    free(header->features_left_out.items);
    free(header->settings.items);
    free(header->inputs.items);
    free(header->provenance.items);
    free(header->wind_rose.items);
    *header = (RunHeader){0};
}

void tables_free(Tables *tables) {
    free(tables->lakes.items);
    free(tables->instances.items);
    free(tables->outcomes.items);
    *tables = (Tables){0};
}
