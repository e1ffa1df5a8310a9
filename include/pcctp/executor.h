/* Runs a policy on a boat. Tell it the time and the boat's position, and follow the path it gives.
 *
 * An attempted edge is open if the boat finishes it within its time limit. Otherwise it is blocked:
 * the path then leads back to where the attempt began, and on along the policy's other branch.
 *
 * Where a branch has no leg, the executor plans the rest of the mission by the policy's fallback
 * rule. An update that judges an edge or reaches a site may then take as long as finding a tour.
 *
 * An edge that common causes imply is open is attempted all the same. If it proves blocked, the
 * executor trusts only what the boat has seen, and finishes by the shortest tours that may be open.
 *
 * An executor reads no clock and starts no thread. Use each from one thread at a time. Every
 * `error` may be NULL, and a call that fails leaves the executor as it was.
 * examples/drive_policy.c is a whole program. */
#ifndef PCCTP_EXECUTOR_H
#define PCCTP_EXECUTOR_H

#include <pcctp/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pcctp_executor pcctp_executor;

/* Metres in the coordinate system that pcctp_executor_epsg names: for a plan, a UTM zone. */
typedef struct pcctp_position {
    double east_m, north_m;
} pcctp_position;

typedef enum pcctp_phase {
    PCCTP_DRIVING = 0,    /* along water that is safe or known to be open */
    PCCTP_ATTEMPTING = 1, /* along an uncertain edge, against the timer */
    PCCTP_RETREATING = 2, /* back along an edge that was judged blocked */
    PCCTP_FINISHED = 3    /* home, with every site visited or given up */
} pcctp_phase;

typedef enum pcctp_verdict {
    PCCTP_NOT_JUDGED = 0,
    PCCTP_JUDGED_OPEN = 1,
    PCCTP_JUDGED_BLOCKED = 2
} pcctp_verdict;

/* Loads and checks the policy.json of `pcctp plan`, and stands at the start of the mission.
 * `*executor` is NULL after a failure. pcctp_executor_close takes NULL. */
PCCTP_API pcctp_status pcctp_executor_open(const char *policy_path, pcctp_executor **executor,
                                           pcctp_error *error);
PCCTP_API void pcctp_executor_close(pcctp_executor *executor);

/* Changes a setting, at any time. Names, defaults and ranges are those of `pcctp settings`:
 *   speed_m_s, time_factor, time_margin_s   an attempt may take factor * length / speed + margin
 *   arrival_radius_m                        how near the boat must come to a waypoint
 *   corridor_m                              how far to the side it may pass one instead, unless
 *                                           that is a new site, the end of an attempt or home */
PCCTP_API pcctp_status pcctp_executor_set(pcctp_executor *executor, const char *name, double value,
                                          pcctp_error *error);

/* Call with each new position, often enough that the boat cannot cross the arrival radius unseen.
 * `time_s` is from any clock that never runs backwards. Allocates nothing. */
PCCTP_API pcctp_status pcctp_executor_update(pcctp_executor *executor, double time_s,
                                             pcctp_position position, pcctp_error *error);

/* The line to follow, as far as the next decision; under the fallback rule each new site is one.
 * Point 0 is the waypoint last passed and point 1 the one to steer for. `*count` is 0 once the
 * mission is finished, and otherwise at least 2.
 * The points belong to the executor, and last until it is updated, restored or closed. */
PCCTP_API const pcctp_position *pcctp_executor_path(const pcctp_executor *executor, int *count);

PCCTP_API pcctp_phase pcctp_executor_phase(const pcctp_executor *executor);

/* Until the edge being attempted is judged blocked; infinite in the other phases. */
PCCTP_API double pcctp_executor_time_left_s(const pcctp_executor *executor);

/* The EPSG code of all positions, or 0 if the policy's graph names none. */
PCCTP_API int pcctp_executor_epsg(const pcctp_executor *executor);

/* Edges are numbered from 0 as in the policy file. The current one is -1 once finished. */
PCCTP_API int pcctp_executor_edge(const pcctp_executor *executor);
PCCTP_API pcctp_verdict pcctp_executor_verdict(const pcctp_executor *executor, int edge);

/* Sites are the graph's targets, numbered from 0. Past the last, the name is NULL. */
PCCTP_API const char *pcctp_executor_site_name(const pcctp_executor *executor, int site);
PCCTP_API int pcctp_executor_site_visited(const pcctp_executor *executor, int site);

/* Writes the mission's progress to a small file, which a power cut cannot leave half written. */
PCCTP_API pcctp_status pcctp_executor_save(const pcctp_executor *executor, const char *path,
                                           pcctp_error *error);

/* Carries on from a saved file, which must be of the same policy. The clock may start anew: time
 * between the last update before saving and the first after restoring counts against no attempt.
 * Settings are not part of the file. */
PCCTP_API pcctp_status pcctp_executor_restore(pcctp_executor *executor, const char *path,
                                              pcctp_error *error);

#ifdef __cplusplus
}
#endif

#endif
