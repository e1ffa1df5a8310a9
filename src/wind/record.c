#include "wind/record.h"

#include <stdio.h>

#include "base/file.h"
#include "wind/cells.h"

#define TABLE_EXTENSIONS "csv|tsv|txt|dat|gz"

/* A file that is named is read whatever its name, and of a folder only the tables. */
static Status list_files(const char *path, WindRecord *record, int *passed_over, Error *error) {
    Tree *files = &record->files;
    int first = files->count, kept = first;
    TRY(tree_list(path, NULL, &record->strings, files, error));
    if (!file_is_folder(path))
        return PCCTP_OK;
    for (int i = first; i < files->count; i++)
        if (path_has_extension(files->items[i].path, TABLE_EXTENSIONS))
            files->items[kept++] = files->items[i];
    *passed_over += files->count - kept;
    files->count = kept;
    return kept > first ? PCCTP_OK
                        : FAIL(error, PCCTP_BAD_INPUT,
                               "%s holds no wind table (" TABLE_EXTENSIONS ")", path);
}

static Status read_file(const char *path, const WindOptions *options, WindRows *rows,
                        Error *error) {
    Text bytes = {0};
    Status status = file_read(path, WIND_FILE_MOST_BYTES, &bytes, error);
    if (status == PCCTP_OK) {
        status = wind_table_parse(text_string(&bytes), bytes.length, options, rows, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    text_free(&bytes);
    return status;
}

static void describe_files(const WindRecord *record, const WindRows *rows, int passed_over,
                           Text *out) {
    text_format(out, "%d rows in %d file%s", rows->list.count, record->files.count,
                record->files.count == 1 ? "" : "s");
    const char *joint = "; speeds in";
    for (SpeedUnit unit = SPEED_M_S; unit <= SPEED_MPH; unit++)
        if (rows->speed_units & 1U << unit) {
            text_format(out, "%s %s", joint, speed_unit_names[unit]);
            joint = " and";
        }
    text_format(out, "; times %s", record->hours.clock);
    if (rows->passed_over > 0)
        text_format(out, "; comments and rows of other tables passed over: %d", rows->passed_over);
    if (passed_over > 0)
        text_format(out, "; files of other kinds passed over: %d", passed_over);
}

static void describe_hours(const WindHours *hours, Text *out) {
    double sum_m_s = 0;
    for (int i = 0; i < hours->count; i++)
        sum_m_s += hours->items[i].speed_m_s;
    text_format(out, "%d, with a mean of %.2f m/s", hours->count, sum_m_s / hours->count);
    int undirected = hours_count_undirected(hours);
    if (undirected > 0)
        text_format(out, " (%d without a direction)", undirected);
}

static Status write_notes(WindRecord *record, const WindRows *rows, int passed_over, Error *error) {
    static const char *const names[WIND_NOTES] = {"wind record", "wind hours used",
                                                  "wind rows not used"};
    Text files = {0}, used = {0}, unused = {0};
    describe_files(record, rows, passed_over, &files);
    describe_hours(&record->hours.used, &used);
    if (record->hours.forecast.count > 0) {
        text_add(&used, "; for the forecast ");
        describe_hours(&record->hours.forecast, &used);
    }
    hours_describe_unused(&record->hours, &unused);
    Text *texts[WIND_NOTES] = {&files, &used, &unused};
    bool done = true;
    for (int i = 0; i < WIND_NOTES; i++) {
        record->notes[i].name = names[i];
        record->notes[i].text =
            arena_format(&record->strings, "%s", texts[i]->length > 0 ? texts[i]->data : "none");
        done &= record->notes[i].text && !texts[i]->out_of_memory;
        text_free(texts[i]);
    }
    return done ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status read_record(const WindOptions *options, WindRows *rows, WindRecord *record,
                          Error *error) {
    int passed_over = 0;
    for (int i = 0; i < options->path.count; i++)
        TRY(list_files(options->path.items[i], record, &passed_over, error));
    for (int i = 0; i < record->files.count; i++)
        TRY(read_file(record->files.items[i].path, options, rows, error));
    HourSelection *hours = &record->hours;
    TRY(hours_select(rows, options, hours, error));
    TRY(climate_init(&record->climate, &hours->used, options->wave_limit_m, error));
    if (hours->forecast.count > 0)
        TRY(climate_init(&record->forecast, &hours->forecast, options->wave_limit_m, error));
    record->beyond_mask_m = options->beyond_mask_m;
    return write_notes(record, rows, passed_over, error);
}

Status wind_record_read(const WindOptions *options, WindRecord **record, Error *error) {
    *record = NULL;
    if (options->path.count == 0)
        return PCCTP_OK;
    WindRows rows = {0};
    WindRecord *read = NEW(WindRecord, 1);
    Status status = read ? read_record(options, &rows, read, error) : FAIL_NO_MEMORY(error);
    free(rows.list.items);
    if (status == PCCTP_OK)
        *record = read;
    else
        wind_record_free(read);
    return status;
}

void wind_record_free(WindRecord *record) {
    if (!record)
        return;
    free(record->files.items);
    hour_selection_free(&record->hours);
    climate_free(&record->climate);
    climate_free(&record->forecast);
    arena_free(&record->strings);
    free(record);
}

void wind_record_print(const WindRecord *record) {
    for (int i = 0; record && i < WIND_NOTES; i++)
        fprintf(stderr, "%s: %s\n", record->notes[i].name, record->notes[i].text);
}
