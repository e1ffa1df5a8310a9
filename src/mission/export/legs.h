/* Mission files cannot branch, so each leg of a policy gets its own. */
#pragma once

#include "mission/export/folder.h"
#include "mission/mission.h"

/* The names of the files in legs/, as a ksh pattern. */
#define LEG_FILE_PATTERN "leg-+([0-9])?(-back).@(plan|waypoints|gpx)"

/* Writes legs/leg-001.plan, .waypoints and .gpx for each listed leg. One that ends in an attempt
 * also gets leg-001-back.*, the way back along the attempted edge. */
Status export_legs(const Mission *mission, OutputFolder *folder, Error *error);
