/* Maps of a run's instances. */
#pragma once

#include "draw/map.h"
#include "pipeline/report/study.h"

/* Appends an SVG map of an instance that has a graph, over its mask. */
Status maps_write_instance(const Results *results, const InstanceRow *instance, Text *out,
                           Error *error);

/* Appends HTML with the maps of the instances on which pcctp saves most, one for each lake. */
Status maps_write_best(const Study *study, Text *out, Error *error);
