/* Dated rasters that already tell water from land, such as OPERA DSWx, as scenes. Each has only
 * the band of classes. */
#pragma once

#include "geo/tree.h"
#include "imagery/source.h"

/* Fails if the settings give a value two meanings, or none to water or to land. */
Status water_values_check(const ImageryOptions *options, Error *error);

/* Reads each file's header, and adds a scene for each of its dates. */
Status water_masks_add(const Tree *files, const ImageryOptions *options, Stop stop, SceneList *list,
                       Error *error);

/* Gives SCL_WATER, SCL_VEGETATION for all land, and SCL_NO_DATA for what was unseen. A value that
 * no setting names is PCCTP_BAD_INPUT. */
SceneRead water_masks_read;
