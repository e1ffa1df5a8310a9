/* Lists of scenes, in the cache or in a run's shared files: an archive's index, or the result of a
 * search. */
#pragma once

#include "imagery/options.h"
#include "imagery/scene.h"

/* Fills an empty list. False, leaving it empty, if there is no such entry or it is damaged. */
bool scene_cache_load(const ImageryOptions *options, uint64_t key, SceneList *list);

/* The same for an entry in memory. */
bool scene_list_parse(const char *json, size_t length, SceneList *list);

/* The same for what 0.1.0 stored, under the key that it used. */
bool scene_cache_load_first(const ImageryOptions *options, uint64_t key, SceneList *list);

Status scene_cache_store(const ImageryOptions *options, uint64_t key, const SceneList *list,
                         Error *error);

/* A run has one index of imagery.path. */
enum { SHARED_INDEX_KEY = 1 };

/* As above, among the shared files. `tag` is any number that belongs with the list. */
bool scene_list_load_shared(uint64_t key, SceneList *list, uint64_t *tag);
void scene_list_share(uint64_t key, const SceneList *list, uint64_t tag);
