/* Whether pages of a STAC search add up to all that it found. */
#pragma once

#include <jansson.h>

#include "imagery/scene.h"

/* The page's link with rel "next", or NULL. */
json_t *stac_next_link(const json_t *page);

/* The number of items that the page says its whole search found, or 0 if it does not say. */
long long stac_matched(const json_t *page);

typedef struct {
    const char *path;
    long long matched;
    bool has_next;
    int first_scene, end_scene; /* its items, in the list that they were added to */
} SavedPage;

typedef ARRAY(SavedPage) SavedPages;

/* Notes a document whose items are the list's from `first_scene` on. `path` must last. False if
 * memory runs out. */
bool saved_pages_add(SavedPages *pages, const json_t *document, const char *path, int first_scene,
                     const SceneList *list);

/* Adds a warning to the list for each search of which pages are missing. */
Status saved_pages_check(const SavedPages *pages, SceneList *list, Error *error);
