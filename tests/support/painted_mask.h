/* Masks painted by hand, and a check of what must hold for every graph made from one. */
#pragma once

#include "roadmap/roadmap.h"

/* All land, in 10 m pixels. */
Mask blank_mask(int width, int height);

/* Columns from `left` up to but without `right`, and rows likewise. */
void paint(Mask *mask, int left, int top, int right, int bottom, float probability);

/* Round basins, each with a shelving shore, scattered so that some barely touch. */
Mask random_basins(uint64_t seed, int side, int basin_count);

Point pixel(const Mask *mask, int column, int row);
RoadmapOptions default_roadmap_options(void);

/* Walks each path in steps of a few centimetres, without the code under test: it must join its
 * nodes, have its edge's length, and keep to water as likely as its edge claims. */
void assert_paths_are_sound(const Graph *graph, const Mask *mask, const RoadmapOptions *options);
