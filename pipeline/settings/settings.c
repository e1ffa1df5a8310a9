#include "pipeline/settings/settings.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"

static const struct {
    const OptionSection *section;
    size_t offset;
} sections[] = {
    {&run_section, offsetof(Settings, run)},
    {&lakes_section, offsetof(Settings, lakes)},
    {&imagery_section, offsetof(Settings, imagery)},
    {&simulator_section, offsetof(Settings, simulator)},
    {&mask_section, offsetof(Settings, mask)},
    {&sites_section, offsetof(Settings, sites)},
    {&roadmap_section, offsetof(Settings, graph)},
    {&wind_section, offsetof(Settings, wind)},
    {&solver_section, offsetof(Settings, solver)},
    {&planner_section, offsetof(Settings, planners)},
    {&referee_section, offsetof(Settings, referee)},
    {&report_section, offsetof(Settings, report)},
    {&executor_section, offsetof(Settings, boat)},
    {&mission_section, offsetof(Settings, mission)},
    {&trial_section, offsetof(Settings, trial)},
};

bool setting_at(int index, Setting *setting) {
    for (int i = 0; i < COUNT_OF(sections); i++) {
        const OptionSection *section = sections[i].section;
        if (index < section->count) {
            *setting = (Setting){section->name, &section->options[index], sections[i].offset};
            return true;
        }
        index -= section->count;
    }
    return false;
}

static Status refuse_unknown(const char *name, Error *error) {
    const char *dot = strrchr(name, '.');
    const char *key = dot ? dot + 1 : name;
    char candidate[128], nearest[sizeof candidate] = "";
    int least_distance = INT_MAX;
    Setting setting;
    for (int i = 0; setting_at(i, &setting); i++) {
        snprintf(candidate, sizeof candidate, "%s.%s", setting.section, setting.option->key);
        /* The key counts most, so that a right key in a wrong section is recognised. */
        int distance =
            string_distance(name, candidate) + 2 * string_distance(key, setting.option->key);
        if (distance < least_distance) {
            least_distance = distance;
            memcpy(nearest, candidate, sizeof nearest);
        }
    }
    return FAIL(error, PCCTP_BAD_INPUT, "unknown setting '%s'; the nearest is '%s'", name, nearest);
}

Status setting_find(const char *name, Setting *setting, Error *error) {
    for (int i = 0; setting_at(i, setting); i++) {
        size_t length = strlen(setting->section);
        if (strncasecmp(name, setting->section, length) == 0 && name[length] == '.' &&
            strcasecmp(name + length + 1, setting->option->key) == 0)
            return PCCTP_OK;
    }
    return refuse_unknown(name, error);
}

void settings_format(const Settings *settings, Setting setting, Text *out) {
    option_format(setting.option, (const char *)settings + setting.section_offset, out);
}

Status settings_init(Settings *settings, Error *error) {
    *settings = (Settings){0};
    for (int i = 0; i < COUNT_OF(sections); i++)
        TRY(option_defaults(sections[i].section, (char *)settings + sections[i].offset,
                            &settings->strings, error));
    return PCCTP_OK;
}

Status settings_set(Settings *settings, const char *name, const char *value, Error *error) {
    Setting setting;
    TRY(setting_find(name, &setting, error));
    Status status = option_parse(setting.option, value, (char *)settings + setting.section_offset,
                                 &settings->strings, error);
    if (status != PCCTP_OK)
        error_prefix(error, "%s.%s", setting.section, setting.option->key);
    return status;
}

void settings_free(Settings *settings) {
    arena_free(&settings->strings);
}
