/* A live STAC API as a source of scenes: one search for each period and lake, or in a run for
 * each period and square degree. */
#pragma once

#include "imagery/source.h"

/* Contacts nothing until scenes are listed. `options` must outlive the source. */
Status stac_search_open(const ImageryOptions *options, SceneSource **source, Error *error);
