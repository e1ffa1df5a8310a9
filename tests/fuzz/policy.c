#include "fuzz/fuzz.h"
#include "json/policy_json.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Graph *graph;
    Policy *policy;
    if (!accepted(policy_parse((const char *)data, size, &graph, &policy, &error), &error))
        return 0;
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
