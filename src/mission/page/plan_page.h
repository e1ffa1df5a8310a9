#pragma once

#include "mission/mission.h"

/* Appends plan.html: the map, on which a click opens or blocks an edge, and the plan's tables. */
Status plan_page_format(const Mission *mission, Text *out, Error *error);
