/* A mission's progress as a file. It holds only what the boat has found and how far it has come,
 * and is restored by replaying that through the policy, so no file can lead to an unsound state. */
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/random.h"
#include "graph/causes.h"
#include "mission/executor/executor.h"
#include "json/json.h"
#include "json/versioned.h"

static const VersionedFormat progress_file = {"pcctp-progress", 1};
static const size_t largest_file_bytes = 1 << 20;

typedef struct {
    char digits[17];
} Fingerprint;

static uint64_t mix_in(uint64_t hash, double value) {
    uint64_t bits;
    value += 0.0; /* JSON does not keep the sign of zero */
    memcpy(&bits, &value, sizeof bits);
    return hash_mix(hash + 1) ^ bits;
}

static uint64_t mix_in_fallback(uint64_t hash, const Graph *graph, const Fallback *fallback) {
    hash = mix_in(mix_in(mix_in(hash, fallback->caution), fallback->exact_tours), graph->start);
    for (int i = 0; i < fallback->order.count; i++)
        hash = mix_in(hash, fallback->order.items[i]);
    return hash;
}

/* What else the tours of the fallback, and of recovery, depend on. */
static uint64_t mix_in_tours(uint64_t hash, const Graph *graph) {
    for (int i = 0; i < graph->targets.count; i++)
        hash = mix_in(hash, graph->targets.items[i]);
    for (int i = 0; i < graph->edges.count; i++)
        hash = mix_in(hash, graph->edges.items[i].p_blocked);
    return hash;
}

static uint64_t mix_in_chances(uint64_t hash, const double *chances, int count) {
    hash = mix_in(hash, count);
    for (int i = 0; i < count; i++)
        hash = mix_in(hash, chances[i]);
    return hash;
}

static uint64_t mix_in_causes(uint64_t hash, const Graph *graph) {
    const Cause *causes = graph->causes.items;
    for (int i = 0; i < graph->causes.count; i++)
        hash = mix_in_chances(hash, causes[i].weights, causes[i].state_count);
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        hash = mix_in(hash, edge->p_given ? edge->cause : NO_CAUSE);
        if (edge->p_given)
            hash = mix_in_chances(hash, edge->p_given, causes[edge->cause].state_count);
    }
    return hash;
}

/* Of all that progress refers to. It is part of the file's format, and must not change. */
static Fingerprint fingerprint(const Graph *graph, const Policy *policy) {
    uint64_t hash = 0;
    for (int i = 0; i < graph->nodes.count; i++) {
        Point position = graph->nodes.items[i].position;
        hash = mix_in(mix_in(hash, position.x), position.y);
    }
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        hash = mix_in(mix_in(hash, edge->u), edge->v);
        hash = mix_in(mix_in(hash, edge->length_m), edge->path_count);
    }
    for (int i = 0; i < policy->legs.count; i++) {
        const Leg *leg = &policy->legs.items[i];
        for (int j = 0; j < leg->move_count; j++)
            hash = mix_in(hash, policy->moves.items[leg->first_move + j]);
        hash = mix_in(mix_in(mix_in(hash, leg->attempt), leg->if_open), leg->if_blocked);
    }
    if (policy_falls_back(policy))
        hash = mix_in_tours(mix_in_fallback(hash, graph, &policy->fallback), graph);
    if (graph_has_causes(graph))
        hash = mix_in_tours(mix_in_causes(mix_in(hash, graph->start), graph), graph);
    Fingerprint result;
    snprintf(result.digits, sizeof result.digits, "%016" PRIx64, hash_mix(hash));
    return result;
}

pcctp_status pcctp_executor_save(const pcctp_executor *executor, const char *path,
                                 pcctp_error *error) {
    const MissionProgress *progress = &executor->progress;
    json_t *was_open = json_array();
    bool complete = true;
    for (int i = 0; i < progress->verdicts.count; i++)
        complete &=
            json_array_append_new(was_open, json_boolean(progress->verdicts.items[i].open)) == 0;
    Fingerprint policy = fingerprint(executor->graph, executor->policy);
    json_t *root = json_pack("{s:s, s:i, s:s, s:o, s:b, s:i, s:f}", "format", progress_file.name,
                             "version", progress_file.version, "policy", policy.digits, "was_open",
                             was_open, "retreating", progress->phase == PCCTP_RETREATING,
                             "next_waypoint", progress->course_from + progress->next,
                             "attempt_time_s", progress->attempt_time_s);
    char *text = complete && root ? json_dumps(root, JSON_INDENT(1)) : NULL;
    Status status = text ? file_write(path, text, strlen(text), error) : FAIL_NO_MEMORY(error);
    free(text);
    json_decref(root);
    return status;
}

static void drive_while(pcctp_executor *executor, pcctp_phase phase) {
    while (executor->progress.phase == phase)
        executor_pass_waypoint(executor);
}

/* False if the policy has no such history. */
static bool replay(pcctp_executor *executor, const json_t *was_open, bool retreating, int next) {
    MissionProgress *progress = &executor->progress;
    size_t count = json_array_size(was_open);
    for (size_t i = 0; i < count; i++) {
        const json_t *verdict = json_array_get(was_open, i);
        drive_while(executor, PCCTP_DRIVING);
        if (progress->phase != PCCTP_ATTEMPTING || !json_is_boolean(verdict))
            return false;
        if (json_is_true(verdict)) {
            progress->next = executor->course.waypoints.count - 1;
            executor_pass_waypoint(executor);
            continue;
        }
        executor_give_up_attempt(executor);
        if (retreating && i == count - 1) {
            progress->next = next - progress->course_from;
            return progress->next >= executor->course.attempt_from &&
                   progress->next < executor->course.waypoints.count - 1;
        }
        executor_pass_waypoint(executor);
    }
    if (retreating || next < 1)
        return false;
    while (progress->course_from + progress->next < next) {
        if (progress->phase == PCCTP_FINISHED)
            return false;
        executor_pass_waypoint(executor);
        /* Passing the last waypoint of an attempt begins another leg. */
        if ((size_t)progress->verdicts.count > count)
            return false;
    }
    return true;
}

static Status resume(pcctp_executor *executor, json_t *root, Error *error) {
    const char *policy;
    json_t *was_open;
    int retreating;
    json_int_t next;
    double attempt_time_s;
    TRY(json_read_field(root, "policy", "s", &policy, error));
    TRY(json_read_field(root, "was_open", "o", &was_open, error));
    TRY(json_read_field(root, "retreating", "b", &retreating, error));
    TRY(json_read_field(root, "next_waypoint", "I", &next, error));
    TRY(json_read_field(root, "attempt_time_s", "F", &attempt_time_s, error));
    Fingerprint loaded = fingerprint(executor->graph, executor->policy);
    if (strcmp(policy, loaded.digits) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "it was saved from another policy");
    if (!json_is_array(was_open) || attempt_time_s < 0 || next < 0 || next > INT_MAX ||
        !replay(executor, was_open, retreating, (int)next))
        return FAIL(error, PCCTP_BAD_INPUT, "it is damaged: the policy has no such state");
    if (executor->progress.phase == PCCTP_ATTEMPTING)
        executor->progress.attempt_time_s = attempt_time_s;
    return PCCTP_OK;
}

/* Works on a second executor, which takes the first one's place only if all goes well. */
static Status restore_text(pcctp_executor *executor, const Text *text, Error *error) {
    json_t *root;
    TRY(versioned_parse(&progress_file, text_string(text), text->length, &root, error));
    pcctp_executor *other;
    Status status =
        executor_create(executor->graph, executor->policy, &executor->options, &other, error);
    if (status == PCCTP_OK)
        status = resume(other, root, error);
    if (status == PCCTP_OK) {
        pcctp_executor before = *executor;
        *executor = *other;
        executor->own_graph = before.own_graph;
        executor->own_policy = before.own_policy;
        *other = before;
        other->own_graph = NULL;
        other->own_policy = NULL;
    }
    pcctp_executor_close(other);
    json_decref(root);
    return status;
}

pcctp_status pcctp_executor_restore(pcctp_executor *executor, const char *path,
                                    pcctp_error *error) {
    Text text = {0};
    Status status = file_read_text(path, largest_file_bytes, &text, error);
    if (status == PCCTP_OK) {
        status = restore_text(executor, &text, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    text_free(&text);
    return status;
}
