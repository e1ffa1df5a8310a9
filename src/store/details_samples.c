/* The worlds behind each estimate, so that a planner added later is compared with it on pairs. */
#include <limits.h>

#include "store/details.h"
#include "store/h5_table.h"

enum { PRIVILEGED = -1 };

typedef struct {
    int instance, planner; /* a row of /planners, or PRIVILEGED */
    Deviation sample;
} SampleRow;

typedef ARRAY(SampleRow) SampleRows;

static const H5Column columns[] = {
    {COLUMN(SampleRow, instance), COLUMN_INT},
    {"planner_row", offsetof(SampleRow, planner), .type = COLUMN_INT},
    {"world", offsetof(SampleRow, sample.world), .type = COLUMN_INT},
    {"deviation_m", offsetof(SampleRow, sample.deviation_m), .type = COLUMN_REAL},
};
static const Schema schema = OPTIONAL_SCHEMA("samples", SampleRow, columns);

/* NULL if the lake has no such thing. */
static Expectation *expectation_of(const LakeRecord *record, int instance, int planner) {
    if (instance < 0 || instance >= record->instances.count)
        return NULL;
    Evaluation *evaluation = &record->instances.items[instance].evaluation;
    if (planner < PRIVILEGED || planner >= evaluation->outcome_count)
        return NULL;
    return planner == PRIVILEGED ? &evaluation->privileged : &evaluation->outcomes[planner].cost;
}

static bool flatten(const LakeRecord *record, SampleRows *rows) {
    const Expectation *cost;
    for (int i = 0; i < record->instances.count; i++)
        for (int planner = PRIVILEGED; (cost = expectation_of(record, i, planner)); planner++)
            for (int j = 0; j < cost->samples.count; j++)
                if (!ARRAY_PUSH(rows, (SampleRow){i, planner, cost->samples.items[j]}))
                    return false;
    return true;
}

Status details_write_samples(hid_t group, const LakeRecord *record, Error *error) {
    SampleRows rows = {0};
    Status status = flatten(record, &rows) ? H5_TABLE_WRITE(group, &schema, &rows, error)
                                           : FAIL_NO_MEMORY(error);
    free(rows.items);
    return status;
}

static Status restore(const SampleRows *rows, LakeRecord *record, Error *error) {
    for (int i = 0; i < rows->count; i++) {
        const SampleRow *row = &rows->items[i];
        Expectation *cost = expectation_of(record, row->instance, row->planner);
        if (!cost || !cost->sampled || row->sample.world == INT_MAX ||
            !isfinite(row->sample.deviation_m))
            return FAIL(error, PCCTP_BAD_INPUT, "row %d of samples belongs to no estimate", i);
        if (!ARRAY_PUSH(&cost->samples, row->sample))
            return FAIL_NO_MEMORY(error);
    }
    return PCCTP_OK;
}

Status details_read_samples(hid_t group, LakeRecord *record, Error *error) {
    SampleRows rows = {0};
    Status status = H5_TABLE_READ(group, &schema, &rows, NULL, error);
    if (status == PCCTP_OK)
        status = restore(&rows, record, error);
    free(rows.items);
    return status;
}
