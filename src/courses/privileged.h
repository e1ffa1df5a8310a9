/* The privileged planner, who knows the world and drives the shortest tour of it. */
#pragma once

#include "courses/agent.h"
#include "tours/tour_finder.h"

/* It stays where it is, asks about the edges of its tour, and adds the tour's length to the voyage
 * once they are all open. The finder must be optimistic, and the voyage's memory begins with an
 * Itinerary. */
Agent privileged_agent(TourFinder *finder);
