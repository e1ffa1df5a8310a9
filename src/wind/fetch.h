/* Fetch: how far the wind has come over water, from each direction.
 *
 * Only land that was seen stops the waves. Unseen pixels count as water, unless they reach the
 * mask's edge: the mask is then taken to end where they begin. */
#pragma once

#include "water/mask.h"
#include "wind/hours.h"

/* The shore, as it lies along lines in each direction. */
typedef struct FetchIndex FetchIndex;

/* A pixel of lower probability than `land_below` is land. The mask is not kept. */
Status fetch_index_create(const Mask *mask, double land_below, FetchIndex **index, Error *error);
void fetch_index_free(FetchIndex *index);

/* Raises each fetch_m[direction] to that of a pixel of water, to within a pixel along the line and
 * half a pixel across it. Where water runs off the mask, adds `beyond_mask_m` and returns true. */
bool fetch_raise(const FetchIndex *index, int column, int row, double beyond_mask_m,
                 double fetch_m[WIND_DIRECTIONS]);
