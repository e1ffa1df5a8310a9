/* From a source's scenes to water probabilities: merge, drop the cloudy, threshold, average. */
#pragma once

#include "imagery/source.h"
#include "water/options.h"
#include "water/passes.h"
#include "water/record.h"

/* Sets the probability of each of the window's pixels in `probability`, which covers its whole
 * grid, and adds every scene to the record, and every usable pass to `passes` unless that is NULL.
 */
Status compose_passes(SceneSource *source, const SceneQuery *query, const MaskOptions *options,
                      float *probability, MaskPasses *passes, MaskRecord *record, Error *error);
