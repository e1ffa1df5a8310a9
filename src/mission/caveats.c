#include "mission/caveats.h"

#include "base/escape.h"
#include "mission/describe.h"

static void describe_wind(const Mission *mission, Text *out) {
    const RoadmapOptions *model = mission->model;
    text_add(out, "Wind: ");
    if (model->wind == WIND_NONE)
        text_add(out, "left out");
    else if (mission->wind)
        text_format(
            out,
            "one for the whole lake, from %d recorded hours; waves over %g m are assumed to "
            "block a crossing",
            mission->wind->hours.used.count, mission->wind->climate.wave_limit_m);
    else
        text_format(out, "%s; with no record (--wind), a crossing's chance is %s %g%%",
                    model->wind_cause == CAUSE_NESTED ? "one for the whole lake"
                                                      : "each crossing on its own",
                    model->wind == WIND_FIXED ? "assumed to be" : "a seeded guess of up to",
                    100 * model->wind_p);
    if (model->wind != WIND_NONE)
        text_format(out, ". Sheltered routes are %s", model->sheltered_routes ? "allowed" : "off");
    text_add(out, ".\n");
}

static void describe_level(const Mission *mission, Text *out) {
    int passes = mission->mask->passes.count;
    text_add(out, "Water level: ");
    if (mission->model->level == LEVEL_RECORD)
        text_format(out, "one for the whole lake, from the mask's %d pass%s.\n", passes,
                    passes == 1 ? "" : "es");
    else if (mission->model->level == LEVEL_NESTED)
        text_add(out, "one for the whole lake, assumed from the pinch points' chances.\n");
    else
        text_format(out, "each pinch point on its own%s.\n",
                    passes == 0 ? ", since the mask keeps no passes" : "");
}

static void describe_imagery(const MaskRecord *record, Text *out) {
    if (record->warning) {
        text_add(out, "Imagery is missing: ");
        escape_terminal(out, record->warning);
        text_add(out, ".\n");
    }
    if (record->scenes_damaged > 0)
        text_format(out, "The " MASK_INCOMPLETE ".\n", record->scenes_damaged);
}

static void describe_shortlist(const Mission *mission, Text *out) {
    const Shortlist *shortlist = &mission->shortlist;
    bool in_doubt = false;
    for (int i = 0; i < mission->plan->graph->targets.count; i++)
        in_doubt |= mission->plan->site_chances[i] < 0.995;
    if (shortlist->windy_taken_as_safe > 0)
        text_format(out,
                    "Windy edges taken as safe: %d of %d. The average mission meets %s%.2f of them "
                    "blocked%s.\n",
                    shortlist->windy_taken_as_safe,
                    graph_count_stochastic_of_kind(mission->full, EDGE_WINDY),
                    shortlist->surprises < 0.01 ? "under " : "", fmax(shortlist->surprises, 0.01),
                    shortlist->surprises_sampled ? " (sampled)" : "");
    if (shortlist->pinches_left_out > 0)
        text_format(
            out, "Pinch points taken as blocked: %d of %d.%s\n", shortlist->pinches_left_out,
            graph_count_stochastic_of_kind(mission->full, EDGE_PINCH),
            shortlist->pinch_wanted && in_doubt ? " A site's true chance may be higher." : "");
    if (shortlist->windy_taken_as_safe + shortlist->pinches_left_out > 0)
        text_format(out,
                    "The plan branches on the %d edges that matter most "
                    "(mission.most_stochastic is %d), and its gap takes the others as above.\n",
                    graph_count_stochastic(mission->plan->graph),
                    mission->options->most_stochastic);
}

static void describe_gap(const Mission *mission, Text *out) {
    const Plan *plan = mission->plan;
    double bound_m = plan->policy->lower_bound_m;
    if (plan->policy->optimal) {
        text_add(out, "The plan is proven the shortest on average for this model: a gap of 0%.\n");
        return;
    }
    if (mission->shortlist.cut_short)
        text_add(out, "The search met its limit of time (--time-limit), memory or size. ");
    text_add(out, "A better policy may exist, though none averages under ");
    describe_distance(bound_m, out);
    if (bound_m > 0)
        text_format(out, ": a%s gap of %.2f%%", plan->policy->sampled ? "n estimated" : "",
                    100 * fmax(0, plan->expected_m / bound_m - 1));
    if (bound_m > 0 && plan->policy->sampled)
        text_format(out, " (standard error %.2f)", 100 * plan->policy->standard_error_m / bound_m);
    text_add(out, ".\n");
}

static void describe_cover(const Plan *plan, Text *out) {
    if (plan_problem(plan)->causes.count > 0)
        text_add(out,
                 "One try changes the chances of others, so a leg may cross edges that earlier "
                 "tries imply are open. If one is not, use `pcctp next`.\n");
    if (plan->p_unlisted == 0)
        return;
    text_add(out, "In ");
    describe_chance(fmin(plan->p_unlisted, 1), out);
    text_add(out, " of missions the boat comes to a branch without a leg. `pcctp next` then gives "
                  "its files; the executor goes on by itself.\n");
}

void describe_caveats(const Mission *mission, Text *out) {
    describe_imagery(mission->record, out);
    sites_describe(mission->sites, mission->full, out);
    describe_wind(mission, out);
    describe_level(mission, out);
    describe_shortlist(mission, out);
    describe_gap(mission, out);
    describe_cover(mission->plan, out);
}
