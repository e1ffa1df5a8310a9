/* Straight lines over water. */
#pragma once

#include "water/mask.h"

/* Whether every pixel that the segment touches, if only at a corner, has at least this water
 * probability. Off the mask, and where no pass saw the pixel, there is no water.
 *
 * Each segment of a safe or windy edge passes with the setting `certain_water`, and each segment
 * of a pinch edge with `land_below`. */
bool line_stays_on_water(const Mask *mask, Point from, Point to, double least_probability);
