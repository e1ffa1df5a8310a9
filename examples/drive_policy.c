/* Drives a policy with a make-believe boat that finds the listed edges blocked.
 *
 *     cc examples/drive_policy.c -Iinclude -Lbuild -lpcctp -lm -o drive_policy
 *     LD_LIBRARY_PATH=build ./drive_policy results/plan/policy.json [EDGE...]
 *
 * On a real boat, the clock and the position come from the GPS, and path[1] goes to the helm. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <pcctp/executor.h>

/* One second at 1 m/s. */
static pcctp_position step_towards(pcctp_position from, pcctp_position to) {
    double east_m = to.east_m - from.east_m, north_m = to.north_m - from.north_m;
    double steps = fmax(hypot(east_m, north_m), 1);
    return (pcctp_position){from.east_m + east_m / steps, from.north_m + north_m / steps};
}

static int is_held_up(const pcctp_executor *executor, char **blocked) {
    while (*blocked && strtol(*blocked, NULL, 10) != pcctp_executor_edge(executor))
        blocked++;
    return *blocked && pcctp_executor_phase(executor) == PCCTP_ATTEMPTING;
}

int main(int argc, char **argv) {
    pcctp_executor *executor = NULL;
    pcctp_error error = {"usage: drive_policy POLICY [EDGE...]"};
    pcctp_status status =
        argc > 1 ? pcctp_executor_open(argv[1], &executor, &error) : PCCTP_BAD_USAGE;
    if (status == PCCTP_OK)
        status = pcctp_executor_set(executor, "speed_m_s", 1, &error);

    pcctp_position boat = {0, 0};
    int seconds = 0, count;
    while (status == PCCTP_OK && pcctp_executor_phase(executor) != PCCTP_FINISHED) {
        const pcctp_position *path = pcctp_executor_path(executor, &count);
        if (seconds == 0)
            boat = path[0];
        else if (!is_held_up(executor, argv + 2))
            boat = step_towards(boat, path[1]);
        status = pcctp_executor_update(executor, seconds++, boat, &error);
    }

    for (int i = 0; status == PCCTP_OK && pcctp_executor_site_name(executor, i); i++)
        printf("%s: %s\n", pcctp_executor_site_name(executor, i),
               pcctp_executor_site_visited(executor, i) ? "visited" : "given up");
    if (status == PCCTP_OK)
        printf("home after %d s\n", seconds);
    else
        fprintf(stderr, "%s\n", error.message);
    pcctp_executor_close(executor);
    return status != PCCTP_OK;
}
