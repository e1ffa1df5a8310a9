/* Scenes in files, of any mix of formats, as one source. Their headers are read once, into an
 * index, so that a lake opens only the scenes that cover it. */
#pragma once

#include "imagery/source.h"

/* Lists every scene under imagery.path, the unusable too. Free the list whatever the result.
 * `revision` changes when any of the files is touched. */
Status archive_index(const ImageryOptions *options, Stop stop, SceneList *index, uint64_t *revision,
                     Error *error);

/* `options` must outlive the source. */
Status archive_open(const ImageryOptions *options, Stop stop, SceneSource **source, Error *error);

/* Puts such a source's index among the shared files, where archive_open looks first. */
void archive_share(const SceneSource *source);

/* Every scene of a source that archive_open made. */
const SceneList *archive_scenes(const SceneSource *source);
