/* Wind records from text. */
#pragma once

#include "wind/record.h"

/* The defaults, changed by "key=value;key=value". Valid until the program ends. */
WindOptions wind_options_with(const char *changes);

Status wind_from_text(const char *text, const char *changes, WindRecord **record, Error *error);
