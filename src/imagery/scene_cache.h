/* Lists of scenes in the cache: an archive's index, or the result of a search. */
#pragma once

#include "imagery/options.h"
#include "imagery/scene.h"

/* Fills an empty list. False, leaving it empty, if there is no such entry or it is damaged. */
bool scene_cache_load(const ImageryOptions *options, uint64_t key, SceneList *list);

Status scene_cache_store(const ImageryOptions *options, uint64_t key, const SceneList *list,
                         Error *error);
