/* DBSCAN over pinch candidates. Two are neighbours if they join the same bodies of water and the
 * distances between their ends, paired the better way, add up to at most `cluster_radius_m`. */
#pragma once

#include "roadmap/candidates.h"

/* Appends the shortest of each cluster to `chosen`, and those in no cluster to `lone`.
 * `candidates` must be in the order of `from`. Returns false when memory runs out. */
bool cluster_candidates(const Waters *waters, const CandidateList *candidates,
                        CandidateList *chosen, CandidateList *lone);
