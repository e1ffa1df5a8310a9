/* Maps of a run's instances. */
#pragma once

#include "draw/map.h"
#include "pipeline/report/study.h"

/* Appends an SVG map of an instance that has a graph, over its mask. `id` is as in Map. */
Status maps_write_instance(const Results *results, const InstanceRow *instance, const char *id,
                           Text *out, Error *error);

/* Appends HTML with the maps of the instances on which pcctp saves most, one for each lake. */
Status maps_write_best(const Study *study, Text *out, Error *error);
