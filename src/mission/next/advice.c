#include "mission/next/advice.h"

#include <string.h>

#include "base/escape.h"
#include "geo/crs.h"
#include "mission/describe.h"

/* Appends nothing for an empty set. */
static void add_labels(const Plan *plan, const char *before, const EdgeSet *edges,
                       const char *after, Text *out) {
    const Problem *problem = plan_problem(plan);
    int count = 0;
    FOR_EACH_EDGE (index, problem, edges)
        text_format(out, "%s%s", count++ ? "," : before,
                    plan->edges[problem->stochastic[index].edge].label);
    text_add(out, count > 0 ? after : "");
}

static void advise_on_joining(const Plan *plan, const Joining *joining, Text *out) {
    if (joining->turns_back_on != NO_EDGE)
        text_format(out, "The boat is out on %s, so the leg begins by going back along it.\n",
                    plan->edges[joining->turns_back_on].label);
    if (joining->over_doubtful_water)
        text_add(out, "Take care: the leg begins over water that the mask is not sure of.\n");
    if (joining->over_open_water)
        text_add(out, "Take care: the leg begins over open water, with no allowance for wind.\n");
}

void advise_on_situation(const Plan *plan, const NextLeg *next, Text *out) {
    if (next->surprised)
        text_add(out, "The plan's wind and water level cannot explain what you found, so they are "
                      "dropped: every edge that you have not tried may be open.\n");
    else if (!next->on_course)
        text_add(out, "The plan does not come this way, so the leg follows a short tour of the "
                      "sites that are left.\n");
    else if (plan_lists_leg(plan, next->plan_leg))
        text_format(out, "The boat is on the plan's leg %d.\n", leg_number(next->plan_leg));
    else
        text_add(out, "The boat is on the plan's course, past its listed legs.\n");
    add_labels(plan,
               "Taken as found open, since the plan's way here tries them: ", &next->assumed_open,
               ".\n", out);
    int count = 0;
    FOR_EACH_TARGET (target, next->given_up) {
        text_add(out, count++ ? ", " : "Given up, behind edges found or implied to be blocked: ");
        escape_terminal(out, graph_node_label(plan->graph, plan_problem(plan)->targets[target]));
    }
    text_add(out, count > 0 ? ".\n" : "");
    advise_on_joining(plan, &next->joining, out);
}

void advise_steps(const Plan *plan, const NextLeg *next, TargetSet visited, Text *out) {
    describe_steps(plan, &next->course, visited, out);
    if (!isnan(next->p_blocked))
        describe_risk(next->p_blocked, out);
    text_add(out, next->course.attempt == POLICY_END ? "" : ".");
}

/* As one word of a POSIX shell. */
static void add_quoted(const char *word, Text *out) {
    Text shown = {0};
    escape_terminal(&shown, word);
    text_add(out, "'");
    for (const char *letter = text_string(&shown); *letter; letter++)
        text_add_bytes(out, *letter == '\'' ? "'\\''" : letter, *letter == '\'' ? 4 : 1);
    text_add(out, "'");
    out->out_of_memory |= shown.out_of_memory;
    text_free(&shown);
}

static Status add_command(const Plan *plan, StringList arguments, int node,
                          const Sightings *sightings, Text *out, Error *error) {
    const Node *at = &plan->graph->nodes.items[node];
    text_add(out, "  pcctp next");
    for (int i = 0; i < arguments.count; i++) {
        text_add(out, " ");
        add_quoted(arguments.items[i], out);
    }
    text_add(out, " --at=");
    if (at->name) {
        add_quoted(at->name, out);
    } else {
        Point place = at->position;
        TRY(crs_convert(plan->graph->epsg, EPSG_LON_LAT, &place, 1, error));
        text_format(out, "%.6f,%.6f", place.y, place.x);
    }
    int count = 0;
    FOR_EACH_TARGET (target, sightings->visited) {
        const char *name = graph_node_label(plan->graph, plan_problem(plan)->targets[target]);
        text_add(out, count++ == 0 || *name == '-' ? " --done=" : " ");
        add_quoted(name, out);
    }
    add_labels(plan, " --open ", &sightings->open, "", out);
    add_labels(plan, " --blocked ", &sightings->blocked, "", out);
    text_add(out, "\n");
    return PCCTP_OK;
}

Status advise_commands(const Plan *plan, StringList arguments, const NextLeg *next,
                       const Sightings *sightings, Text *out, Error *error) {
    const Problem *problem = plan_problem(plan);
    const Course *course = &next->course;
    for (int blocked = 0; blocked < 2 && course->attempt != POLICY_END; blocked++) {
        Sightings after = *sightings;
        FOR_EACH_EDGE (index, problem, &next->assumed_open)
            bits_add(after.open.words, index);
        bits_add(blocked ? after.blocked.words : after.open.words,
                 problem->stochastic_of[course->attempt]);
        int last = blocked ? course->attempt_from : course->waypoints.count - 1;
        for (int i = 0; i <= last; i++)
            visit_site(problem, &after.visited, course->waypoints.items[i].node);
        text_format(out, blocked ? "If %s is blocked, once back:\n" : "\nIf %s is open:\n",
                    plan->edges[course->attempt].label);
        TRY(add_command(plan, arguments, course->waypoints.items[last].node, &after, out, error));
    }
    return PCCTP_OK;
}
