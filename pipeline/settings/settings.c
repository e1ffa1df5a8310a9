#include "pipeline/settings/settings.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/array.h"

static const struct {
    const OptionSection *section;
    size_t offset;
    RunStage stage;
} sections[] = {
    {&run_section, offsetof(Settings, run), STAGE_GRAPHS},
    {&lakes_section, offsetof(Settings, lakes), STAGE_LAKES},
    {&imagery_section, offsetof(Settings, imagery), STAGE_MASKS},
    {&simulator_section, offsetof(Settings, simulator), STAGE_MASKS},
    {&mask_section, offsetof(Settings, mask), STAGE_MASKS},
    {&sites_section, offsetof(Settings, sites), STAGE_LATER},
    {&roadmap_section, offsetof(Settings, graph), STAGE_GRAPHS},
    {&wind_section, offsetof(Settings, wind), STAGE_GRAPHS},
    {&solver_section, offsetof(Settings, solver), STAGE_PLANNERS},
    {&planner_section, offsetof(Settings, planners), STAGE_PLANNERS},
    {&referee_section, offsetof(Settings, referee), STAGE_PLANNERS},
    {&report_section, offsetof(Settings, report), STAGE_LATER},
    {&executor_section, offsetof(Settings, boat), STAGE_LATER},
    {&mission_section, offsetof(Settings, mission), STAGE_LATER},
    {&trial_section, offsetof(Settings, trial), STAGE_LATER},
};

bool setting_at(int index, Setting *setting) {
    for (int i = 0; i < COUNT_OF(sections); i++) {
        const OptionSection *section = sections[i].section;
        if (index < section->count) {
            const Option *option = &section->options[index];
            RunStage stage = option->stage == STAGE_OF_SECTION ? sections[i].stage : option->stage;
            *setting = (Setting){section->name, option, sections[i].offset, stage};
            return true;
        }
        index -= section->count;
    }
    return false;
}

SettingName setting_name(Setting setting) {
    SettingName name;
    snprintf(name.text, sizeof name.text, "%s.%s", setting.section, setting.option->key);
    return name;
}

static Status refuse_unknown(const char *name, Error *error) {
    const char *dot = strrchr(name, '.');
    const char *key = dot ? dot + 1 : name;
    SettingName nearest = {""};
    int least_distance = INT_MAX;
    Setting setting;
    for (int i = 0; setting_at(i, &setting); i++) {
        SettingName candidate = setting_name(setting);
        /* The key counts most, so that a right key in a wrong section is recognised. */
        int distance =
            string_distance(name, candidate.text) + 2 * string_distance(key, setting.option->key);
        if (distance < least_distance) {
            least_distance = distance;
            nearest = candidate;
        }
    }
    return FAIL(error, PCCTP_BAD_INPUT, "unknown setting '%s'; the nearest is '%s'", name,
                nearest.text);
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

static int offset_of(Setting setting) {
    _Static_assert(sizeof(Settings) <= MOST_SETTINGS_BYTES, "`given` has a bit for each byte");
    return (int)(setting.section_offset + setting.option->offset);
}

static Status parse(Settings *settings, Setting setting, const char *value, Error *error) {
    Status status = option_parse(setting.option, value, (char *)settings + setting.section_offset,
                                 &settings->strings, error);
    if (status != PCCTP_OK)
        error_prefix(error, "%s", setting_name(setting).text);
    return status;
}

Status settings_set(Settings *settings, const char *name, const char *value, Error *error) {
    Setting setting;
    TRY(setting_find(name, &setting, error));
    TRY(parse(settings, setting, value, error));
    bits_add(settings->given, offset_of(setting));
    return PCCTP_OK;
}

Status settings_set_default(Settings *settings, const char *name, const char *value, Error *error) {
    Setting setting;
    TRY(setting_find(name, &setting, error));
    if (bits_has(settings->given, offset_of(setting)))
        return PCCTP_OK;
    return parse(settings, setting, value, error);
}

void settings_free(Settings *settings) {
    free(settings->sweep.items);
    settings->sweep = (SweepLines){0};
    arena_free(&settings->strings);
}
