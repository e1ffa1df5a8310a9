#include "pipeline/report/summary.h"

static void add_count(Text *out, const char *before, long count, const char *after) {
    text_add(out, before);
    format_quantity(out, (double)count, COLUMN_COUNT);
    text_add(out, after);
}

void summary_write_counts(const Study *study, Text *out) {
    const FunnelStage *lakes = &study->funnel.lakes, *instances = &study->funnel.instances;
    add_count(out, "", lakes->total,
              study->results->header.from_graph_files ? " graph file" : " lake");
    text_add(out, lakes->total == 1 ? "" : "s");
    if (lakes->by_fate[FATE_FAILED] > 0)
        add_count(out, ", of which ", lakes->by_fate[FATE_FAILED], " failed,");
    add_count(out, " gave ", instances->total, instances->total == 1 ? " instance" : " instances");
    add_count(out, ": ", study->compared.count, " compared");
    add_count(out, ", ", instances->by_fate[FATE_LEFT_OUT], " left out");
    if (study->unproven.count > 0)
        add_count(out, ", ", study->unproven.count, " set apart as not proven optimal");
    add_count(out, ", ", instances->by_fate[FATE_FAILED], " failed.");
}

void summary_write(const Study *study, const Table *leaderboard, Text *out) {
    text_format(out, "Inputs: %s.\n", study->inputs);
    summary_write_counts(study, out);
    if (study->compared.count == 0) {
        text_add(out, "\nThere is nothing to compare; tables/funnel.csv gives the reasons.\n");
        return;
    }
    text_add(out, "\n\nExpected regret, results against tsp, and time for each decision:\n");
    table_write_text(leaderboard, out);
    if (study->funnel.planner_failures.count > 0)
        text_add(out, "\nA planner that failed has no rank, and its regret covers only the "
                      "instances that it finished.\ntables/failures.csv shows each failure.\n");
}
