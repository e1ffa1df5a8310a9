#include "pipeline/cli/command.h"

#include <string.h>

#include "base/destination.h"
#include "base/file.h"
#include "pipeline/settings/ini.h"
#include "pipeline/settings/sweep.h"

StringList flag_values(const Invocation *call, const char *name) {
    for (int i = 0; call->command->flags[i].name; i++)
        if (strcmp(call->command->flags[i].name, name) == 0)
            return call->flag_values[i];
    return (StringList){0};
}

bool flag_given(const Invocation *call, const char *name) {
    return flag_values(call, name).count > 0;
}

const char *flag_value(const Invocation *call, const char *name) {
    StringList values = flag_values(call, name);
    return values.count > 0 ? values.items[0] : NULL;
}

/* Passes over `path` itself, which may be a flag's value. */
static bool names_same_file(StringList words, const char *path) {
    for (int i = 0; i < words.count; i++)
        if (words.items[i] != path && file_is_same(words.items[i], path))
            return true;
    return false;
}

static bool is_input(const Invocation *call, const char *path) {
    for (int i = 0; call->command->flags[i].name; i++) {
        const char *value = call->command->flags[i].value;
        bool takes_files = value && (strcmp(value, "FILE") == 0 || strcmp(value, "PATH...") == 0);
        if (takes_files && names_same_file(call->flag_values[i], path))
            return true;
    }
    return names_same_file(call->operands, path) || names_same_file(call->configs, path) ||
           names_same_file(call->settings.lakes.path, path) ||
           names_same_file(call->settings.wind.path, path) ||
           names_same_file(call->settings.imagery.path, path);
}

Status refuse_to_overwrite(const Invocation *call, const char *path, Error *error) {
    if (file_is_regular(path) && is_input(call, path))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s is both read and written by this command; choose another output", path);
    if (destination_is_taken(path) && !flag_given(call, "force"))
        return FAIL(error, PCCTP_BAD_INPUT, "%s already exists; add --force to replace it", path);
    return PCCTP_OK;
}

/* The command line outranks a config, so it must not be lost under a variant's own value. */
static Status set_for_all(Settings *settings, const char *name, const char *value, Error *error) {
    Setting setting;
    TRY(setting_find(name, &setting, error));
    if (sweep_varies(settings, setting.option))
        return FAIL(error, PCCTP_BAD_USAGE, "the sweep varies %s, so it cannot be set for all",
                    name);
    return settings_set(settings, name, value, error);
}

static Status apply_assignment(Settings *settings, const char *assignment, Error *error) {
    const char *equals = strchr(assignment, '=');
    if (!equals)
        return FAIL(error, PCCTP_BAD_USAGE, "--set takes section.key=value, not '%s'", assignment);
    char *name = arena_format(&settings->strings, "%.*s", (int)(equals - assignment), assignment);
    if (!name)
        return FAIL_NO_MEMORY(error);
    name = string_trim(name);
    const char *listed = sweep_listed_name(name);
    Status status = listed ? sweep_set_list(settings, listed, equals + 1, error)
                           : set_for_all(settings, name, equals + 1, error);
    if (status != PCCTP_OK)
        error_prefix(error, "--set");
    return status;
}

Status invocation_apply_settings(const Invocation *call, Settings *settings, Error *error) {
    const Command *command = call->command;
    if (command->operands && strcmp(command->operands, "CONFIG") == 0)
        TRY(settings_read_ini(settings, call->operands.items[0], error));
    for (int i = 0; i < call->configs.count; i++)
        TRY(settings_read_ini(settings, call->configs.items[i], error));
    for (int i = 0; i < call->assignments.count; i++)
        TRY(apply_assignment(settings, call->assignments.items[i], error));
    for (int i = 0; command->flags[i].name; i++) {
        const Flag *flag = &command->flags[i];
        if (!flag->setting || call->flag_values[i].count == 0)
            continue;
        if (set_for_all(settings, flag->setting, call->flag_values[i].items[0], error)) {
            error_prefix(error, "--%s", flag->name);
            return PCCTP_BAD_USAGE;
        }
    }
    if (settings->sweep.count > 0 && !command->takes_sweep)
        return FAIL(error, PCCTP_BAD_USAGE,
                    "these settings are a sweep, which `run` takes and `%s` does not",
                    command->name);
    return PCCTP_OK;
}
