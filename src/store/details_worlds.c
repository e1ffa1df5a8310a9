#include "graph/world_model.h"
#include "store/details.h"
#include "store/h5_table.h"

/* A row is only as long as the run has planners, so that its size is the schema's row_size. */
typedef struct {
    int instance, world;
    double probability, privileged_m;
    double costs_m[];
} WorldRow;

typedef struct {
    H5Column columns[TABLE_MOST_COLUMNS];
    Schema schema;
    ARRAY(void) rows;
    Arena strings;
} WorldTable;

static const H5Column first_columns[] = {
    {COLUMN(WorldRow, instance), COLUMN_INT},
    {COLUMN(WorldRow, world), COLUMN_INT},
    {COLUMN(WorldRow, probability), COLUMN_REAL},
    {COLUMN(WorldRow, privileged_m), COLUMN_REAL},
};
_Static_assert(COUNT_OF(first_columns) + MOST_PLANNERS <= TABLE_MOST_COLUMNS, "a column a planner");

static Status describe(WorldTable *table, StringList planners, Error *error) {
    Schema *schema = &table->schema;
    *schema = (Schema){"worlds", sizeof(WorldRow), table->columns, 0, true};
    for (int i = 0; i < COUNT_OF(first_columns); i++)
        table->columns[schema->column_count++] = first_columns[i];
    for (int i = 0; i < planners.count; i++, schema->row_size += sizeof(double)) {
        const char *name = arena_format(&table->strings, "%s_cost_m", planners.items[i]);
        if (!name)
            return FAIL_NO_MEMORY(error);
        table->columns[schema->column_count++] =
            (H5Column){name, schema->row_size, .type = COLUMN_REAL};
    }
    return PCCTP_OK;
}

static void free_table(WorldTable *table) {
    free(table->rows.items);
    arena_free(&table->strings);
}

static WorldRow *row_at(const WorldTable *table, int index) {
    return (WorldRow *)((char *)table->rows.items + index * table->schema.row_size);
}

static int count_worlds(const InstanceRecord *instance) {
    return instance->evaluation.privileged_world_costs_m ? 1 << instance->row.stochastic_edges : 0;
}

static void add_instance(WorldTable *table, const InstanceRecord *instance) {
    const Evaluation *evaluation = &instance->evaluation;
    double probabilities[1 << MOST_EDGES_FOR_WORLD_COSTS];
    world_probabilities(instance->graph, probabilities);
    for (int world = 0; world < count_worlds(instance); world++) {
        WorldRow *row = row_at(table, table->rows.count++);
        row->instance = instance->row.index;
        row->world = world;
        row->probability = probabilities[world];
        row->privileged_m = evaluation->privileged_world_costs_m[world];
        for (int i = 0; i < evaluation->outcome_count; i++) {
            const Outcome *outcome = &evaluation->outcomes[i];
            row->costs_m[i] =
                outcome->world_costs_m && !outcome->failure ? outcome->world_costs_m[world] : NAN;
        }
    }
}

static Status write_table(hid_t group, const LakeRecord *record, StringList planners,
                          WorldTable *table, Error *error) {
    TRY(describe(table, planners, error));
    size_t total = 0;
    for (int i = 0; i < record->instances.count; i++)
        total += (size_t)count_worlds(&record->instances.items[i]);
    table->rows.items = NEW(char, total * table->schema.row_size);
    if (!table->rows.items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < record->instances.count; i++)
        if (count_worlds(&record->instances.items[i]) > 0)
            add_instance(table, &record->instances.items[i]);
    return H5_TABLE_WRITE(group, &table->schema, &table->rows, error);
}

Status details_write_worlds(hid_t group, const LakeRecord *record, StringList planners,
                            Error *error) {
    WorldTable table = {0};
    Status status = write_table(group, record, planners, &table, error);
    free_table(&table);
    return status;
}

static Status take_instance(const WorldTable *table, int first, int worlds, Evaluation *evaluation,
                            Error *error) {
    evaluation->privileged_world_costs_m = NEW(double, worlds);
    if (!evaluation->privileged_world_costs_m)
        return FAIL_NO_MEMORY(error);
    for (int world = 0; world < worlds; world++)
        evaluation->privileged_world_costs_m[world] = row_at(table, first + world)->privileged_m;
    for (int i = 0; i < evaluation->outcome_count; i++) {
        Outcome *outcome = &evaluation->outcomes[i];
        if (outcome->failure)
            continue;
        outcome->world_costs_m = NEW(double, worlds);
        if (!outcome->world_costs_m)
            return FAIL_NO_MEMORY(error);
        for (int world = 0; world < worlds; world++)
            outcome->world_costs_m[world] = row_at(table, first + world)->costs_m[i];
    }
    return PCCTP_OK;
}

static Status read_table(hid_t group, LakeRecord *record, StringList planners, WorldTable *table,
                         Error *error) {
    TRY(describe(table, planners, error));
    TRY(H5_TABLE_READ(group, &table->schema, &table->rows, &table->strings, error));
    int next = 0;
    for (int i = 0; i < record->instances.count; i++) {
        InstanceRecord *instance = &record->instances.items[i];
        int first = next;
        while (next < table->rows.count && row_at(table, next)->instance == i)
            next++;
        if (next == first)
            continue;
        if (instance->row.fate != FATE_KEPT ||
            next - first != ldexp(1, instance->row.stochastic_edges))
            return FAIL(error, PCCTP_BAD_INPUT, "the worlds do not fit instance %d", i);
        TRY(take_instance(table, first, next - first, &instance->evaluation, error));
    }
    if (next < table->rows.count)
        return FAIL(error, PCCTP_BAD_INPUT, "row %d of worlds belongs to no instance", next);
    return PCCTP_OK;
}

Status details_read_worlds(hid_t group, LakeRecord *record, StringList planners, Error *error) {
    WorldTable table = {0};
    Status status = read_table(group, record, planners, &table, error);
    free_table(&table);
    return status;
}
