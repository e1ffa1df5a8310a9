/* Obstacles from stereo points: clusters above the water plane, believed only once they persist. */
#pragma once

#include <stdbool.h>

#include "mission/trial/vehicle.h"

enum { MOST_OBSTACLES = 256 };

/* About a metre of a cluster, so that a long shore is many obstacles. */
typedef struct {
    Point position;
    bool confirmed;
    int streak; /* frames in a row: seen if it is not yet confirmed, missed if it is */
} Obstacle;

/* All zeros is empty. */
typedef struct {
    Obstacle items[MOST_OBSTACLES];
    int count;
} Obstacles;

/* Takes one frame, placed by the pose that the boat believes it has. An obstacle is confirmed once
 * it has been seen in every frame for `confirm_s`. It is dropped once it has been in view but
 * missed for as long, or when it leaves the cost map. */
void obstacles_update(Obstacles *obstacles, const Cloud *cloud, Pose pose, double confirm_s);
