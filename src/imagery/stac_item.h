/* STAC items of Sentinel-2 L2A, as Earth Search, Planetary Computer and Copernicus write them. */
#pragma once

#include <jansson.h>

#include "imagery/scene.h"

enum { STAC_MOST_BYTES = 256 << 20 };

/* Parses JSON in any of Unicode's encodings. Release it with json_decref. */
Status stac_load(const char *bytes, size_t size, json_t **document, Error *error);

/* Whether it is an item, or a collection or an array that holds at least one. */
bool stac_has_items(const json_t *document);

/* Adds a scene for each item. Relative links start from `location`, the document's path or URL.
 * Opens nothing. */
Status stac_add_items(const json_t *document, const char *location, SceneList *list, Error *error);
