#include "mission/executor/executor.h"

#include <locale.h>
#include <string.h>

#include "json/policy_json.h"

static const Problem *problem_of(const pcctp_executor *executor) {
    return &executor->navigator->problem;
}

/* Marks waypoint `index` of the course as reached, and aims for the one after it. */
static void reach(pcctp_executor *executor, int index) {
    MissionProgress *progress = &executor->progress;
    const Course *course = &executor->course;
    visit_site(problem_of(executor), &progress->visited, course->waypoints.items[index].node);
    progress->next = index + 1;
    if (index == course->attempt_from)
        progress->phase = course->attempt == POLICY_END ? PCCTP_FINISHED : PCCTP_ATTEMPTING;
}

static void begin_course(pcctp_executor *executor) {
    MissionProgress *progress = &executor->progress;
    progress->course_from =
        executor->course.leg_goes_on ? progress->course_from + executor->course.attempt_from : 0;
    course_advance(executor->navigator, &executor->course);
    int count = executor->course.waypoints.count;
    for (int i = 0; i < count; i++) {
        Point point = executor->course.waypoints.items[i].position;
        executor->forward[i] = executor->backward[count - 1 - i] =
            (pcctp_position){point.x, point.y};
    }
    progress->leg = executor->navigator->bookmark.leg;
    progress->phase = PCCTP_DRIVING;
    progress->attempt_time_s = 0;
    reach(executor, 0);
}

static void judge(pcctp_executor *executor, bool open) {
    VerdictList *verdicts = &executor->progress.verdicts;
    verdicts->items[verdicts->count++] = (Verdict){executor->course.attempt, open};
    navigator_move(executor->navigator, executor->course.attempt, !open);
}

void executor_pass_waypoint(pcctp_executor *executor) {
    MissionProgress *progress = &executor->progress;
    bool is_last = progress->next == executor->course.waypoints.count - 1;
    if (progress->phase == PCCTP_RETREATING) {
        if (progress->next-- == executor->course.attempt_from)
            begin_course(executor);
    } else if (is_last && progress->phase == PCCTP_ATTEMPTING) {
        judge(executor, true);
        begin_course(executor);
    } else if (is_last && executor->course.leg_goes_on) {
        begin_course(executor);
    } else {
        reach(executor, progress->next);
    }
}

void executor_give_up_attempt(pcctp_executor *executor) {
    judge(executor, false);
    executor->progress.phase = PCCTP_RETREATING;
    executor->progress.next--;
}

static bool is_at_next_waypoint(const pcctp_executor *executor, Point boat) {
    const MissionProgress *progress = &executor->progress;
    const Course *course = &executor->course;
    bool retreating = progress->phase == PCCTP_RETREATING;
    const Waypoint *next = &course->waypoints.items[progress->next];
    Point to = next->position, from = next[retreating ? 1 : -1].position;
    double distance_m = point_distance(boat, to);
    bool near = distance_m <= executor->options.arrival_radius_m;

    if (!retreating && progress->next == course->waypoints.count - 1) {
        /* A radius wider than a short edge must not pass it as open before the boat has set off. */
        Point began = course->waypoints.items[course->attempt_from].position;
        return near && distance_m <= point_distance(boat, began);
    }
    if (near || is_new_site(problem_of(executor), progress->visited, next->node))
        return near;
    bool abreast = (boat.x - to.x) * (to.x - from.x) + (boat.y - to.y) * (to.y - from.y) >= 0;
    return abreast && distance_m <= executor->options.corridor_m;
}

pcctp_status pcctp_executor_update(pcctp_executor *executor, double time_s, pcctp_position position,
                                   pcctp_error *error) {
    if (!isfinite(time_s) || !isfinite(position.east_m) || !isfinite(position.north_m))
        return FAIL(error, PCCTP_BAD_USAGE, "the time %g and the position (%g, %g) must be finite",
                    time_s, position.east_m, position.north_m);
    if (time_s < executor->time_s)
        return FAIL(error, PCCTP_BAD_USAGE, "the clock ran backwards, from %.15g s to %.15g s",
                    executor->time_s, time_s);
    MissionProgress *progress = &executor->progress;
    if (progress->phase == PCCTP_ATTEMPTING && !isnan(executor->time_s))
        progress->attempt_time_s += time_s - executor->time_s;
    executor->time_s = time_s;
    if (pcctp_executor_time_left_s(executor) < 0)
        executor_give_up_attempt(executor);
    while (progress->phase != PCCTP_FINISHED &&
           is_at_next_waypoint(executor, (Point){position.east_m, position.north_m}))
        executor_pass_waypoint(executor);
    return PCCTP_OK;
}

const pcctp_position *pcctp_executor_path(const pcctp_executor *executor, int *count) {
    int next = executor->progress.next, last = executor->course.waypoints.count - 1;
    if (executor->progress.phase == PCCTP_RETREATING) {
        *count = next - executor->course.attempt_from + 2;
        return &executor->backward[last - next - 1];
    }
    *count = executor->progress.phase == PCCTP_FINISHED ? 0 : last - next + 2;
    return &executor->forward[next - 1];
}

pcctp_phase pcctp_executor_phase(const pcctp_executor *executor) {
    return executor->progress.phase;
}

double pcctp_executor_time_left_s(const pcctp_executor *executor) {
    if (executor->progress.phase != PCCTP_ATTEMPTING)
        return INFINITY;
    double length_m = executor->graph->edges.items[executor->course.attempt].length_m;
    return attempt_time_limit_s(&executor->options, length_m) - executor->progress.attempt_time_s;
}

int pcctp_executor_epsg(const pcctp_executor *executor) {
    return executor->graph->epsg;
}

int pcctp_executor_edge(const pcctp_executor *executor) {
    if (executor->progress.phase != PCCTP_DRIVING)
        return executor->course.attempt;
    return executor->course.waypoints.items[executor->progress.next].edge;
}

pcctp_verdict pcctp_executor_verdict(const pcctp_executor *executor, int edge) {
    const VerdictList *verdicts = &executor->progress.verdicts;
    for (int i = 0; i < verdicts->count; i++)
        if (verdicts->items[i].edge == edge)
            return verdicts->items[i].open ? PCCTP_JUDGED_OPEN : PCCTP_JUDGED_BLOCKED;
    return PCCTP_NOT_JUDGED;
}

static bool is_site(const pcctp_executor *executor, int site) {
    return site >= 0 && site < executor->graph->targets.count;
}

const char *pcctp_executor_site_name(const pcctp_executor *executor, int site) {
    const Graph *graph = executor->graph;
    return is_site(executor, site) ? graph_node_label(graph, graph->targets.items[site]) : NULL;
}

int pcctp_executor_site_visited(const pcctp_executor *executor, int site) {
    return is_site(executor, site) && !is_new_site(problem_of(executor), executor->progress.visited,
                                                   executor->graph->targets.items[site]);
}

pcctp_status pcctp_executor_set(pcctp_executor *executor, const char *name, double value,
                                pcctp_error *error) {
    for (int i = 0; i < executor_section.count; i++) {
        const Option *option = &executor_section.options[i];
        if (strcmp(option->key, name) == 0)
            return option_set_number(option, value, &executor->options, error);
    }
    return FAIL(error, PCCTP_BAD_USAGE, "the executor has no setting '%s'", name);
}

/* Takes all the memory that the mission will need, so that none can run out on the water. */
static Status reserve_memory(pcctp_executor *executor, Error *error) {
    if (!executor->graph->has_positions)
        return FAIL(error, PCCTP_BAD_INPUT, "the policy's graph has no positions to steer by");
    TRY(navigator_create(executor->graph, executor->policy, &executor->navigator, error));
    TRY(course_reserve(executor->graph, executor->policy, &executor->course, error));
    if (!ARRAY_RESERVE(&executor->progress.verdicts, problem_of(executor)->stochastic_count))
        return FAIL_NO_MEMORY(error);
    executor->forward = NEW(pcctp_position, executor->course.waypoints.capacity);
    executor->backward = NEW(pcctp_position, executor->course.waypoints.capacity);
    return executor->forward && executor->backward ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status executor_create(const Graph *graph, const Policy *policy, const ExecutorOptions *options,
                       pcctp_executor **executor, Error *error) {
    *executor = NEW(pcctp_executor, 1);
    if (!*executor)
        return FAIL_NO_MEMORY(error);
    **executor =
        (pcctp_executor){.graph = graph, .policy = policy, .options = *options, .time_s = NAN};
    Status status = reserve_memory(*executor, error);
    if (status == PCCTP_OK) {
        begin_course(*executor);
    } else {
        pcctp_executor_close(*executor);
        *executor = NULL;
    }
    return status;
}

/* The defaults are written with decimal points, whatever locale the boat's program has chosen. */
static Status default_options(ExecutorOptions *options, Error *error) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return FAIL_NO_MEMORY(error);
    locale_t chosen = uselocale(plain);
    Arena arena = {0};
    Status status = option_defaults(&executor_section, options, &arena, error);
    arena_free(&arena);
    uselocale(chosen);
    freelocale(plain);
    return status;
}

pcctp_status pcctp_executor_open(const char *policy_path, pcctp_executor **executor,
                                 pcctp_error *error) {
    *executor = NULL;
    ExecutorOptions options;
    Graph *graph;
    Policy *policy;
    TRY(default_options(&options, error));
    TRY(policy_read(policy_path, &graph, &policy, error));
    Status status = executor_create(graph, policy, &options, executor, error);
    if (status == PCCTP_OK) {
        (*executor)->own_graph = graph;
        (*executor)->own_policy = policy;
    } else {
        error_prefix(error, "%s", policy_path);
        graph_free(graph);
        policy_free(policy);
    }
    return status;
}

void pcctp_executor_close(pcctp_executor *executor) {
    if (!executor)
        return;
    navigator_free(executor->navigator);
    graph_free(executor->own_graph);
    policy_free(executor->own_policy);
    free(executor->course.waypoints.items);
    free(executor->progress.verdicts.items);
    free(executor->forward);
    free(executor->backward);
    free(executor);
}
