/* Mission files cannot branch, so each leg of a policy gets its own.
 *
 * QGroundControl shows no text from inside a file, and the WPL format holds none. What a crew must
 * see there is thus in the name: leg-001-SIMULATED-try-W2-from-wp4.plan. */
#pragma once

#include "mission/export/folder.h"
#include "mission/mission.h"

#define LEGS_FOLDER "legs"
#define STATION_FOLDER "ground-station"

/* The files that export_legs writes, as a ksh pattern. */
#define LEG_FILE_PATTERN                                                                           \
    "@(" LEGS_FOLDER "/leg-+([0-9])?(-back).@(plan|waypoints|gpx)|" STATION_FOLDER                 \
    "/leg-+([0-9])?(-SIMULATED)-@(home|try-[PWU]+([0-9])-from-wp+([0-9])|back-from-[PWU]+([0-9]))" \
    ".@(plan|waypoints))"

/* Writes the files of each listed leg: in LEGS_FOLDER under names that a script can tell
 * beforehand, and in STATION_FOLDER under names that say what they do. `guide` gets a line for
 * each. */
Status export_legs(const Mission *mission, OutputFolder *folder, Text *guide, Error *error);

typedef struct {
    const Course *course;
    const char *title;      /* our own words, such as "Leg 3" */
    const char *steps;      /* what the leg does */
    const char *if_blocked; /* what follows the way back */
    const char *stem;       /* of the names that say what they do */
    const char *plain_stem; /* or NULL */
} LegRequest;

/* The same for any one course. If it ends in an attempt it also gets the way back along that edge.
 * `guide` gets the files' names, and the waypoints at which uncertain edges begin. */
Status export_leg(const Mission *mission, const LegRequest *leg, OutputFolder *folder, Text *guide,
                  Error *error);

/* Appends what to set on the boat, which the files cannot. */
void describe_autopilot(const Mission *mission, Text *out);

/* Appends which of export_legs' files to load, and then the same. */
void describe_loading(const Mission *mission, Text *out);
