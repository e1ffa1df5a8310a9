#include "pipeline/commands/stored_plan.h"

#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "mission/files.h"
#include "pipeline/settings/ini.h"
#include "water/mask_file.h"
#include "json/policy_json.h"

Status stored_plan_read(const char *folder, StoredPlan *stored, Error *error) {
    TRY(settings_init(&stored->settings, error));
    Arena *strings = &stored->settings.strings;
    const char *policy_path = arena_format(strings, "%s/" POLICY_FILE, folder);
    const char *settings_path = arena_format(strings, "%s/" SETTINGS_FILE, folder);
    const char *mask_path = arena_format(strings, "%s/" MASK_FILE, folder);
    if (!policy_path || !settings_path || !mask_path)
        return FAIL_NO_MEMORY(error);
    if (!file_exists(policy_path))
        return FAIL(error, PCCTP_BAD_INPUT, "%s holds no policy.json; make one with `pcctp plan`",
                    folder);
    Graph *graph;
    Policy *policy;
    TRY(policy_read(policy_path, &graph, &policy, error));
    TRY(plan_create(graph, policy, &stored->plan, error));
    TRY(settings_read_ini(&stored->settings, settings_path, error));
    return mask_read(mask_path, &stored->settings.mask, &stored->mask, error);
}

void stored_plan_free(StoredPlan *stored) {
    mask_free(&stored->mask);
    plan_free(&stored->plan);
    settings_free(&stored->settings);
}

Status parse_edge_labels(const Plan *plan, const char *flag, const char *list, EdgeSet *edges,
                         Error *error) {
    static const char separators[] = ", ";
    if (strcasecmp(list, "none") == 0)
        return PCCTP_OK;
    for (const char *label = list; *(label += strspn(label, separators));) {
        size_t length = strcspn(label, separators);
        int index = NOT_STOCHASTIC;
        for (int i = 0; i < plan->graph->edges.count; i++)
            if (strlen(plan->edges[i].label) == length &&
                strncasecmp(plan->edges[i].label, label, length) == 0)
                index = plan_problem(plan)->stochastic_of[i];
        if (index == NOT_STOCHASTIC)
            return FAIL(error, PCCTP_BAD_USAGE,
                        "--%s: the plan has no uncertain edge '%.*s'; plan.html shows them", flag,
                        (int)length, label);
        bits_add(edges->words, index);
        label += length;
    }
    return PCCTP_OK;
}
