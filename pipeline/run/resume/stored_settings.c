#include "pipeline/run/resume/stored_settings.h"

#include <string.h>

#include "store/results.h"
#include "water/masker.h"

Status settings_to_values(const Settings *settings, NamedValues *stored, Arena *strings,
                          Error *error) {
    Text value = {0};
    Status status = PCCTP_OK;
    Setting setting;
    for (int i = 0; status == PCCTP_OK && setting_at(i, &setting); i++) {
        text_clear(&value);
        settings_format(settings, setting, &value);
        status = text_status(&value, error);
        if (status == PCCTP_OK)
            status = named_values_add(stored, setting_name(setting).text, text_string(&value),
                                      strings, error);
    }
    text_free(&value);
    return status;
}

Status settings_from_header(const RunHeader *header, Settings *settings, Error *error) {
    for (int i = 0; i < header->settings.count; i++) {
        NamedValue stored = header->settings.items[i];
        if (setting_find(stored.name, &(Setting){0}, NULL) == PCCTP_OK)
            TRY(settings_set(settings, stored.name, stored.value, error));
    }
    return PCCTP_OK;
}

Status settings_of_results(const char *path, Settings *settings, Error *error) {
    TRY(settings_init(settings, error));
    Results *results;
    TRY(results_open(path, &results, error));
    Status status = settings_from_header(&results->header, settings, error);
    results_close(results);
    return status;
}

bool setting_is_neutral(const char *name) {
    Setting setting;
    return setting_find(name, &setting, NULL) == PCCTP_OK &&
           (setting.stage == STAGE_LATER || setting.option->neutral);
}

RunStage setting_stage(Setting setting, const Settings *settings) {
    const char *field = (const char *)settings + setting.section_offset + setting.option->offset;
    if (field != (const char *)&settings->run.seed)
        return setting.stage;
    if (settings->lakes.path.count == 0)
        return STAGE_LAKES;
    return imagery_source_of(&settings->imagery) == IMAGERY_SIMULATED ? STAGE_MASKS : setting.stage;
}

bool settings_agree_on(const Settings *a, const Settings *b, Setting setting) {
    Text first = {0}, second = {0};
    settings_format(a, setting, &first);
    settings_format(b, setting, &second);
    bool agree = !first.out_of_memory && !second.out_of_memory &&
                 strcmp(text_string(&first), text_string(&second)) == 0;
    text_free(&first);
    text_free(&second);
    return agree;
}

bool settings_agree(const Settings *a, const Settings *b, RunStage first, RunStage last) {
    Setting setting;
    for (int i = 0; setting_at(i, &setting); i++) {
        RunStage stage = setting_stage(setting, a);
        if (stage >= first && stage <= last && !settings_agree_on(a, b, setting))
            return false;
    }
    return true;
}
