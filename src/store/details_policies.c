#include <string.h>

#include "store/details.h"
#include "store/h5_table.h"

/* `leg.first_move` counts in the lake's moves, and not in the policy's own. */
typedef struct {
    int instance;
    const char *planner;
    Leg leg;
} LegRow;

/* The policies of one lake, laid end to end. */
typedef struct {
    ARRAY(LegRow) legs;
    ARRAY(int) moves;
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

static const Schema legs_schema = OPTIONAL_SCHEMA("legs", LegRow, leg_columns);
static const Schema moves_schema = OPTIONAL_SCHEMA("moves", int, move_columns);

static void free_tables(PolicyTables *tables) {
    free(tables->legs.items);
    free(tables->moves.items);
    arena_free(&tables->strings);
}

static bool flatten(const Policy *policy, int instance, const char *planner, PolicyTables *tables) {
    bool added = true;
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
            const Policy *policy = evaluation->outcomes[j].policy;
            if (policy && !flatten(policy, i, planners.items[j], tables))
                return FAIL_NO_MEMORY(error);
        }
    }
    TRY(H5_TABLE_WRITE(group, &legs_schema, &tables->legs, error));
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

static bool is_below(int value, int count) {
    return value >= 0 && value < count;
}

static bool is_branch(int leg, const Policy *policy) {
    return leg == POLICY_FALLBACK || is_below(leg, policy->legs.count);
}

static bool fits_graph(const Policy *policy, const Graph *graph) {
    bool fits = policy->legs.count > 0;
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
