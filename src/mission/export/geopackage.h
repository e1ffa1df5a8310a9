#pragma once

#include "mission/mission.h"

/* Writes the layers `sites`, `edges` and `legs`, for QGIS. docs/mission.md gives their fields. */
Status export_geopackage(const Mission *mission, const char *path, Error *error);
