#include <stdio.h>

#include "pipeline/cli/command.h"
#include "pipeline/settings/ini.h"

static Status print_settings(Invocation *call, Error *error) {
    Text ini = {0};
    settings_write_ini(&call->settings, true, &ini);
    fputs(text_string(&ini), stdout);
    Status status = text_status(&ini, error);
    text_free(&ini);
    return status;
}

const Command settings_command = {
    .name = "settings",
    .summary = "list every setting, with its value and meaning",
    .description = "Prints every setting as a commented INI file: the defaults, with --config and "
                   "--set laid over them.",
    .example = "pcctp settings --config configs/demo.ini > mine.ini",
    .run = print_settings,
    .takes_sweep = true,
};
