/* The inside of a Roadmap. */
#pragma once

#include "roadmap/pinch.h"
#include "roadmap/roadmap.h"
#include "roadmap/shelter.h"
#include "wind/fetch.h"

struct Roadmap {
    Waters waters;
    Flood flood;
    Pinches pinches;
    int *group_areas;                   /* by group of bodies, its cells outside specks */
    CellList target_cells, start_cells; /* what sites are sampled from */
    FetchIndex *fetch;                  /* this and the next are made when they are first needed */
    Shelter shelter;
    GraphCaveats caveats; /* of the last graph */
    Stop stop;
};

/* Whether a site may lie there: on certain water, with a path's clearance from all else. */
bool roadmap_holds_site(const Roadmap *roadmap, Point position);
