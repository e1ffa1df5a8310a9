#include "base/random.h"
#include "fuzz/fuzz.h"
#include "mission/executor/course.h"
#include "json/policy_json.h"

/* Whatever is accepted gets the boat home, within the room that the executor takes for it. */
static void follow(const Graph *graph, const Policy *policy, uint64_t outcomes) {
    Navigator *navigator;
    Course course = {0};
    insist(!navigator_create(graph, policy, &navigator, NULL));
    if (course_reserve(graph, policy, &course, NULL) == PCCTP_OK) {
        do {
            course_advance(navigator, &course);
            if (course.attempt != POLICY_END)
                navigator_move(navigator, course.attempt, (outcomes = hash_mix(outcomes + 1)) & 1);
        } while (course.attempt != POLICY_END || course.leg_goes_on);
        insist(state_is_final(&navigator->problem, &navigator->state));
    }
    free(course.waypoints.items);
    navigator_free(navigator);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Graph *graph;
    Policy *policy;
    if (!accepted(policy_parse((const char *)data, size, &graph, &policy, &error), &error))
        return 0;
    follow(graph, policy, size);
    Text written = {0};
    policy_format(graph, policy, &written);
    policy_free(policy);
    graph_free(graph);
    insist(!policy_parse(written.data, written.length, &graph, &policy, &error));
    text_free(&written);
    policy_free(policy);
    graph_free(graph);
    return 0;
}
