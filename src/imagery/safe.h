/* Sentinel-2's own packaging: SAFE products, as folders or inside zips. */
#pragma once

#include "imagery/scene.h"

/* Whether the folder is named *.SAFE or holds a product's metadata. */
bool safe_is_product(const char *folder);

/* Reads the text of MTD_MSIL2A.xml into the scene: all but its name and bands. `arena` keeps what
 * the scene then points to. */
Status safe_parse(const char *xml, size_t size, Scene *scene, Arena *arena, Error *error);

/* Adds the product as one scene, which says what is wrong with it if anything is. */
Status safe_add(const char *folder, SceneList *list, Error *error);
