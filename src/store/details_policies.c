#include <string.h>

#include "store/details.h"
#include "store/h5_table.h"

/* `leg.first_move` counts in the lake's moves, and not in the policy's own. */
typedef struct {
    int instance;
    const char *planner;
    Leg leg;
} LegRow;

typedef struct {
    int instance;
    const char *planner;
    double caution;
    bool exact_tours;
    int first_stop, stop_count; /* its order, among the lake's stops */
} FallbackRow;

/* The policies of one lake, laid end to end. */
typedef struct {
    ARRAY(LegRow) legs;
    ARRAY(int) moves;
    ARRAY(FallbackRow) fallbacks;
    ARRAY(int) stops;
    Arena strings;
} PolicyTables;

#define LEG_COLUMN(field) #field, offsetof(LegRow, leg.field), .type = COLUMN_INT

static const H5Column leg_columns[] = {
    {COLUMN(LegRow, instance), COLUMN_INT},
    {COLUMN(LegRow, planner), COLUMN_TEXT},
    {"from_node", offsetof(LegRow, leg.from), .type = COLUMN_INT},
    {LEG_COLUMN(first_move)},
    {LEG_COLUMN(move_count)},
    {LEG_COLUMN(attempt)},
    {LEG_COLUMN(if_open)},
    {LEG_COLUMN(if_blocked)},
};
static const H5Column move_columns[] = {{.name = "edge", .type = COLUMN_INT}};
static const H5Column fallback_columns[] = {
    {COLUMN(FallbackRow, instance), COLUMN_INT},   {COLUMN(FallbackRow, planner), COLUMN_TEXT},
    {COLUMN(FallbackRow, caution), COLUMN_REAL},   {COLUMN(FallbackRow, exact_tours), COLUMN_BOOL},
    {COLUMN(FallbackRow, first_stop), COLUMN_INT}, {COLUMN(FallbackRow, stop_count), COLUMN_INT},
};
static const H5Column stop_columns[] = {{.name = "node", .type = COLUMN_INT}};

static const Schema legs_schema = OPTIONAL_SCHEMA("legs", LegRow, leg_columns);
static const Schema moves_schema = OPTIONAL_SCHEMA("moves", int, move_columns);
static const Schema fallbacks_schema = OPTIONAL_SCHEMA("fallbacks", FallbackRow, fallback_columns);
static const Schema stops_schema = OPTIONAL_SCHEMA("stops", int, stop_columns);

static void free_tables(PolicyTables *tables) {
    free(tables->legs.items);
    free(tables->moves.items);
    free(tables->fallbacks.items);
    free(tables->stops.items);
    arena_free(&tables->strings);
}

static bool flatten_fallback(const Fallback *fallback, int instance, const char *planner,
                             PolicyTables *tables) {
    FallbackRow row = {instance,
                       planner,
                       fallback->caution,
                       fallback->exact_tours,
                       tables->stops.count,
                       fallback->order.count};
    bool added = ARRAY_PUSH(&tables->fallbacks, row);
    for (int i = 0; added && i < fallback->order.count; i++)
        added = ARRAY_PUSH(&tables->stops, fallback->order.items[i]);
    return added;
}

static bool flatten(const Policy *policy, int instance, const char *planner, PolicyTables *tables) {
    bool added = !policy_falls_back(policy) ||
                 flatten_fallback(&policy->fallback, instance, planner, tables);
    for (int i = 0; added && i < policy->legs.count; i++) {
        const Leg *leg = &policy->legs.items[i];
        LegRow row = {instance, planner, *leg};
        row.leg.first_move = tables->moves.count;
        added = ARRAY_PUSH(&tables->legs, row);
        for (int j = 0; added && j < leg->move_count; j++)
            added = ARRAY_PUSH(&tables->moves, policy->moves.items[leg->first_move + j]);
    }
    return added;
}

static Status write_tables(hid_t group, const LakeRecord *record, StringList planners,
                           PolicyTables *tables, Error *error) {
    for (int i = 0; i < record->instances.count; i++) {
        const Evaluation *evaluation = &record->instances.items[i].evaluation;
        for (int j = 0; j < evaluation->outcome_count; j++) {
            const Policy *policy = stored_policy(&evaluation->outcomes[j]);
            if (policy && !flatten(policy, i, planners.items[j], tables))
                return FAIL_NO_MEMORY(error);
        }
    }
    TRY(H5_TABLE_WRITE(group, &legs_schema, &tables->legs, error));
    TRY(H5_TABLE_WRITE(group, &fallbacks_schema, &tables->fallbacks, error));
    TRY(H5_TABLE_WRITE(group, &stops_schema, &tables->stops, error));
    return H5_TABLE_WRITE(group, &moves_schema, &tables->moves, error);
}

Status details_write_policies(hid_t group, const LakeRecord *record, StringList planners,
                              Error *error) {
    PolicyTables tables = {0};
    Status status = write_tables(group, record, planners, &tables, error);
    free_tables(&tables);
    return status;
}

static Status add_leg(const PolicyTables *tables, Leg leg, Policy *policy, Error *error) {
    int first = leg.first_move;
    if (first < 0 || leg.move_count < 0 || leg.move_count > tables->moves.count - first)
        return FAIL(error, PCCTP_BAD_INPUT, "a leg's route is not among the moves");
    leg.first_move = policy->moves.count;
    bool added = ARRAY_PUSH(&policy->legs, leg);
    for (int i = 0; added && i < leg.move_count; i++)
        added = ARRAY_PUSH(&policy->moves, tables->moves.items[first + i]);
    return added ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status add_fallback(const PolicyTables *tables, int instance, const char *planner,
                           Fallback *fallback, Error *error) {
    for (int i = 0; i < tables->fallbacks.count; i++) {
        const FallbackRow *row = &tables->fallbacks.items[i];
        if (row->instance != instance || strcmp(row->planner, planner) != 0)
            continue;
        if (row->first_stop < 0 || row->stop_count < 0 ||
            row->stop_count > tables->stops.count - row->first_stop)
            return FAIL(error, PCCTP_BAD_INPUT, "a fallback's order is not among the stops");
        fallback->caution = row->caution;
        fallback->exact_tours = row->exact_tours;
        for (int j = 0; j < row->stop_count; j++)
            if (!ARRAY_PUSH(&fallback->order, tables->stops.items[row->first_stop + j]))
                return FAIL_NO_MEMORY(error);
        return PCCTP_OK;
    }
    return FAIL(error, PCCTP_BAD_INPUT, "the fallback of %s on instance %d is missing", planner,
                instance);
}

static bool is_below(int value, int count) {
    return value >= 0 && value < count;
}

static bool is_branch(int leg, const Policy *policy) {
    return leg == POLICY_FALLBACK || is_below(leg, policy->legs.count);
}

static bool fits_graph(const Policy *policy, const Graph *graph) {
    bool fits = policy->legs.count > 0 && policy->fallback.caution >= 0 &&
                policy->fallback.caution <= FALLBACK_MOST_CAUTION;
    for (int i = 0; i < policy->fallback.order.count; i++)
        fits &= is_below(policy->fallback.order.items[i], graph->nodes.count);
    for (int i = 0; i < policy->moves.count; i++)
        fits &= is_below(policy->moves.items[i], graph->edges.count);
    for (int i = 0; i < policy->legs.count; i++) {
        const Leg *leg = &policy->legs.items[i];
        fits &= is_below(leg->from, graph->nodes.count);
        if (leg->attempt == POLICY_END)
            fits &= leg->if_open == POLICY_END && leg->if_blocked == POLICY_END;
        else
            fits &= is_below(leg->attempt, graph->edges.count) && is_branch(leg->if_open, policy) &&
                    is_branch(leg->if_blocked, policy);
    }
    return fits;
}

static Status read_tables(hid_t group, LakeRecord *record, StringList planners,
                          PolicyTables *tables, Error *error) {
    TRY(H5_TABLE_READ(group, &legs_schema, &tables->legs, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &moves_schema, &tables->moves, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &fallbacks_schema, &tables->fallbacks, &tables->strings, error));
    TRY(H5_TABLE_READ(group, &stops_schema, &tables->stops, &tables->strings, error));
    int next = 0;
    for (int i = 0; i < record->instances.count; i++) {
        const InstanceRecord *instance = &record->instances.items[i];
        for (int j = 0; j < instance->evaluation.outcome_count; j++) {
            Policy *policy = instance->evaluation.outcomes[j].policy;
            if (!policy)
                continue;
            while (next < tables->legs.count && tables->legs.items[next].instance == i &&
                   strcmp(tables->legs.items[next].planner, planners.items[j]) == 0)
                TRY(add_leg(tables, tables->legs.items[next++].leg, policy, error));
            if (policy_falls_back(policy))
                TRY(add_fallback(tables, i, planners.items[j], &policy->fallback, error));
            if (!fits_graph(policy, instance->graph))
                return FAIL(error, PCCTP_BAD_INPUT, "the policy of %s does not fit instance %d",
                            planners.items[j], i);
        }
    }
    return PCCTP_OK;
}

Status details_read_policies(hid_t group, LakeRecord *record, StringList planners, Error *error) {
    PolicyTables tables = {0};
    Status status = read_tables(group, record, planners, &tables, error);
    free_tables(&tables);
    return status;
}
