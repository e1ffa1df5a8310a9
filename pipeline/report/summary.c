#include "pipeline/report/summary.h"

#include "pipeline/report/tables.h"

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
    add_count(out, ", ", instances->by_fate[FATE_FAILED], " failed.");
    if (study->caveats.unproven > 0)
        add_count(out, "\nNo optimum is proven on ", study->caveats.unproven,
                  " of those compared.");
    if (study->caveats.sampled > 0)
        add_count(out, "\nCosts on ", study->caveats.sampled,
                  " are sampled estimates; tables/outcomes.csv has their standard errors.");
    if (study->caveats.heuristic > 0)
        add_count(out, "\nTours on ", study->caveats.heuristic,
                  " are heuristic, not proven shortest, so regrets there may read low.");
    if (study->caveats.other_model > 0)
        add_count(
            out, "\nOn ", study->caveats.other_model,
            ", some planner had another model than the true one. \"Missed\" is the mean number "
            "of reachable\ntargets that it did not visit. Missing any shortens its drive, and "
            "costs it its rank.");
}

static void add_part(const Study *study, Proof proof, bool as_html, Text *out) {
    Group group = EVERY_INSTANCE_THAT_IS(proof);
    Caveats caveats = group_caveats(study, group);
    text_format(out, "%sInstances %s a proven optimum", as_html ? "<h3>" : "\n",
                proof == PROVEN ? "with" : "without");
    add_count(out, " (", group_size(study, group), "");
    if (caveats.sampled > 0)
        add_count(out, "; ", caveats.sampled, " with sampled estimates");
    if (caveats.heuristic > 0)
        add_count(out, "; ", caveats.heuristic, " with heuristic tours");
    text_add(out, as_html ? ")</h3>\n" : "):\n");
    Table table = (proof == PROVEN ? proven_leaderboard_table : unproven_leaderboard_table)(study);
    if (as_html)
        table_write_html(&table, MOST_PLANNERS, out);
    else
        table_write_text(&table, out);
    table_free(&table);
}

void summary_write_parts(const Study *study, bool as_html, Text *out) {
    if (study->caveats.unproven == 0 || study->caveats.unproven == study->compared.count)
        return;
    add_part(study, PROVEN, as_html, out);
    add_part(study, UNPROVEN, as_html, out);
}

void summary_write(const Study *study, const Table *leaderboard, Text *out) {
    text_format(out, "Inputs: %s.\n", study->inputs);
    summary_write_counts(study, out);
    if (study->compared.count == 0) {
        text_add(out, "\nThere is nothing to compare; tables/funnel.csv gives the reasons.\n");
        return;
    }
    text_add(out, "\n\nExpected regret, results against tsp, time for each decision, and mean gap "
                  "to the best proven bound:\n");
    table_write_text(leaderboard, out);
    summary_write_parts(study, false, out);
    if (study->caveats.sampled > 0)
        text_add(out, "\n± is the standard error that the sampled instances give a mean.\n");
    if (study->funnel.planner_failures.count > 0)
        text_add(out, "\nA planner that failed has no rank, and its regret covers only the "
                      "instances that it finished.\ntables/failures.csv shows each failure.\n");
}
