#pragma once

#include "mission/trial/series.h"

/* Appends the logged trial's track as an SVG map, with its verdicts, rocks and collisions. */
Status track_map_format(const Series *series, const Mask *mask, Text *out, Error *error);

/* Appends trial.html: `track_map`, a replay with the boat's status, and the findings. */
Status trial_page_format(const Series *series, const Text *track_map, Text *out, Error *error);
