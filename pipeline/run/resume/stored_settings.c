#include "pipeline/run/resume/stored_settings.h"

#include <stdio.h>
#include <string.h>

/* A run reads none of these until its results are written. */
static const char *const later_sections[] = {"report", "mission", "boat", "trial"};

Status settings_to_values(const Settings *settings, NamedValues *stored, Arena *strings,
                          Error *error) {
    Text value = {0};
    Status status = PCCTP_OK;
    Setting setting;
    for (int i = 0; status == PCCTP_OK && setting_at(i, &setting); i++) {
        char name[128];
        snprintf(name, sizeof name, "%s.%s", setting.section, setting.option->key);
        text_clear(&value);
        settings_format(settings, setting, &value);
        status = text_status(&value, error);
        if (status == PCCTP_OK)
            status = named_values_add(stored, name, text_string(&value), strings, error);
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

bool setting_is_neutral(const char *name) {
    Setting setting;
    if (setting_find(name, &setting, NULL) != PCCTP_OK)
        return false;
    for (int i = 0; i < COUNT_OF(later_sections); i++)
        if (strcmp(setting.section, later_sections[i]) == 0)
            return true;
    return setting.option->neutral;
}
