/* Whether a cached mask is still what its source would give. */
#pragma once

#include "imagery/source.h"
#include "water/record.h"

/* It is not if the source now lists other scenes, or if one that could not be read now can. Of the
 * pixels, only those scenes' are asked for. */
Status recheck_record(SceneSource *source, const SceneQuery *query, const MaskRecord *record,
                      bool *is_current, Error *error);
