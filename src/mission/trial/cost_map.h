/* A square of 1 m cells that rolls with the boat, holding how near each is to an obstacle. */
#pragma once

#include "mission/trial/obstacles.h"

enum { COST_MAP_SIDE_M = 30 };

/* Obstacles further than this cost nothing. */
#define COST_MAP_REACH_M 3.0

typedef struct {
    Point corner;                                        /* the centre of the south-western cell */
    bool empty;                                          /* then the cells are not filled in */
    float clearance_m[COST_MAP_SIDE_M][COST_MAP_SIDE_M]; /* [north][east] */
} CostMap;

/* Centres the map on the boat and draws the confirmed obstacles into it. */
void cost_map_update(CostMap *map, const Obstacles *obstacles, Point boat);

/* At most COST_MAP_REACH_M, which is also the value off the map. */
double cost_map_clearance_m(const CostMap *map, Point point);

/* Where to steer for `goal`, keeping `margin_m` from obstacles: the goal itself if it is in plain
 * sight, else the furthest point in sight on a way round. Where the map has no way round, the way
 * leads as near to the goal as it can. */
Point cost_map_aim(const CostMap *map, Point boat, Point goal, double margin_m);
