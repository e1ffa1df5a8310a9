/* Recorded hours, grouped into the states of a cause, and the share of each state's hours in which
 * the waves pass the boat's limit. */
#pragma once

#include "wind/hours.h"

enum { WIND_SECTORS = 8, SPEED_BANDS = 6, WIND_MOST_STATES = WIND_SECTORS * SPEED_BANDS };

/* The significant height of fetch-limited waves on deep water, by JONSWAP. */
double wave_height_m(double speed_m_s, double fetch_m);

/* A step in the distribution of speed: the hours at this speed or above it, within one band. */
typedef struct {
    double speed_m_s, hours;
} SpeedStep;

typedef ARRAY(SpeedStep) SpeedSteps;

/* All zeros is empty. */
typedef struct {
    double wave_limit_m;
    int state_count; /* those without an hour are left out */
    double weights[WIND_MOST_STATES];
    SpeedSteps steps[WIND_DIRECTIONS][SPEED_BANDS]; /* the fastest first */
} Climate;

/* `hours` must not be empty. Free the climate whatever the result. */
Status climate_init(Climate *climate, const WindHours *hours, double wave_limit_m, Error *error);
void climate_free(Climate *climate);

/* Fills p_given[state] for a place with these fetches. It is exactly 0 or 1 where all of a state's
 * hours agree. */
void climate_chances(const Climate *climate, const double fetch_m[WIND_DIRECTIONS],
                     double *p_given);
