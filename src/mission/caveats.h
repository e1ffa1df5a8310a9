#pragma once

#include "mission/mission.h"

/* Appends a line of plain text for each thing that a plan's reader should know: its model and its
 * gap, and any moved sites, missing imagery and simplifications. */
void describe_caveats(const Mission *mission, Text *out);
