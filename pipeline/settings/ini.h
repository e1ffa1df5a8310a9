/* Settings as INI text. */
#pragma once

#include "pipeline/settings/settings.h"

/* Messages begin with the file, or `origin`, and the line. */
Status settings_read_ini(Settings *settings, const char *path, Error *error);
Status settings_parse_ini(Settings *settings, const char *text, const char *origin, Error *error);

/* Appends every setting, in a form that reads back the same. */
void settings_write_ini(const Settings *settings, bool with_help, Text *out);
