/* Which pinch points a set of sites has a use for.
 *
 * Take the shortest route between two sites in any world, and the bodies of water that it passes.
 * Without its loops that is a simple path of bodies, whose pinch points are "links". Each loop
 * leaves and rejoins one body at "anchors" (sites and ends of links), and beats the safe way
 * between them, as does every part of it. So keeping the links, and the "short cuts" on such
 * loops, keeps the distance between every two sites in every world.
 *
 * No chance enters that argument, so it holds under common causes too. What is lost under them is
 * a pinch point that leads nowhere, but could be tried just to learn the water level. */
#pragma once

#include "roadmap/network.h"
#include "roadmap/pinch.h"

typedef enum { ROLE_USELESS, ROLE_LINK, ROLE_UNDECIDED, ROLE_SHORT_CUT } Role;

/* What one set of sites makes of a pinch point. */
typedef struct {
    Role role;
    int places[2]; /* its ends, once they are in the network */
} PinchUse;

static inline int count_undecided(const Pinches *pinches, const PinchUse *uses) {
    int count = 0;
    for (int i = 0; i < pinches->list.count; i++)
        count += uses[i].role == ROLE_UNDECIDED;
    return count;
}

/* Each takes one PinchUse for each pinch point, and returns false when memory runs out. */

/* Finds the links. Dead ends and pinch points out of reach are useless, and the rest undecided. */
bool find_links(const Waters *waters, const Pinches *pinches, const int *site_cells, int site_count,
                PinchUse *uses);

/* With just the anchors in the network, rules out undecided pinch points that are far from every
 * route. It only saves time: find_short_cuts would rule them out too. */
bool screen_short_cuts(const Network *network, const Pinches *pinches, PinchUse *uses);

/* Leaves at most `most_short_cuts` undecided: those that spare the longest way round. Speckle makes
 * thousands that each spare a few pixels. Counts the others in `unweighed`. */
bool cap_short_cuts(const Network *network, const Pinches *pinches, PinchUse *uses, int *unweighed);

/* With their ends in the network after the anchors, decides the undecided ones. */
bool find_short_cuts(const Network *network, int anchor_count, const Pinches *pinches,
                     PinchUse *uses);
