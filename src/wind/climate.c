#include "wind/climate.h"

#include <math.h>
#include <string.h>

static const double gravity_m_s2 = 9.81;

/* A speed's band is how many of these fetches it needs no more than, to pass the limit. So the
 * bands follow the boat, and are finest where they tell a lake's crossings apart. */
static const double band_fetches_m[SPEED_BANDS - 1] = {8000, 4000, 2000, 1000, 500};

double wave_height_m(double speed_m_s, double fetch_m) {
    return 0.0016 * speed_m_s * sqrt(fetch_m / gravity_m_s2);
}

static int band_of(const Climate *climate, double speed_m_s) {
    int band = 0;
    while (band < COUNT_OF(band_fetches_m) &&
           wave_height_m(speed_m_s, band_fetches_m[band]) > climate->wave_limit_m)
        band++;
    return band;
}

static int sector_of(int direction) {
    return (direction * WIND_SECTORS + WIND_DIRECTIONS / 2) / WIND_DIRECTIONS % WIND_SECTORS;
}

static int fastest_first(const void *first, const void *second) {
    const WindHour *a = first, *b = second;
    int order = (a->speed_m_s < b->speed_m_s) - (a->speed_m_s > b->speed_m_s);
    return order ? order : a->direction - b->direction;
}

static bool add_hours(SpeedSteps *steps, double speed_m_s, double hours) {
    if (steps->count > 0) {
        SpeedStep last = steps->items[steps->count - 1];
        hours += last.hours;
        steps->count -= last.speed_m_s == speed_m_s;
    }
    return ARRAY_PUSH(steps, (SpeedStep){speed_m_s, hours});
}

/* An hour without a direction is shared out as the others of its band are, or else evenly. To
 * leave it out would overstate the wind, since vanes fail mostly in light air. */
static bool add_all_hours(Climate *climate, const WindHour *hours, int count) {
    int directed[SPEED_BANDS][WIND_DIRECTIONS] = {{0}}, totals[SPEED_BANDS] = {0};
    for (int i = 0; i < count; i++)
        if (hours[i].direction != NO_DIRECTION) {
            directed[band_of(climate, hours[i].speed_m_s)][hours[i].direction]++;
            totals[band_of(climate, hours[i].speed_m_s)]++;
        }
    for (int i = 0; i < count; i++) {
        int band = band_of(climate, hours[i].speed_m_s);
        for (int direction = 0; direction < WIND_DIRECTIONS; direction++) {
            double share = hours[i].direction != NO_DIRECTION ? direction == hours[i].direction
                           : totals[band] > 0 ? (double)directed[band][direction] / totals[band]
                                              : 1.0 / WIND_DIRECTIONS;
            if (share > 0 &&
                !add_hours(&climate->steps[direction][band], hours[i].speed_m_s, share))
                return false;
        }
    }
    return true;
}

static double hours_above(const SpeedSteps *steps, double speed_m_s) {
    int above = 0;
    for (int end = steps->count; above < end;) {
        int middle = (above + end) / 2;
        if (steps->items[middle].speed_m_s > speed_m_s)
            above = middle + 1;
        else
            end = middle;
    }
    return above > 0 ? steps->items[above - 1].hours : 0;
}

/* By sector and band, the empty ones too. Both sums take the same terms in the same order where
 * every hour is blocked, so that their ratio is then exactly 1. */
static void count_hours(const Climate *climate, const double *fetch_m, double *blocked,
                        double *all) {
    for (int direction = 0; direction < WIND_DIRECTIONS; direction++) {
        double limit_m_s = fetch_m[direction] > 0
                               ? climate->wave_limit_m / wave_height_m(1, fetch_m[direction])
                               : INFINITY;
        for (int band = 0; band < SPEED_BANDS; band++) {
            const SpeedSteps *steps = &climate->steps[direction][band];
            int group = sector_of(direction) * SPEED_BANDS + band;
            blocked[group] += hours_above(steps, limit_m_s);
            all[group] += steps->count > 0 ? steps->items[steps->count - 1].hours : 0;
        }
    }
}

Status climate_init(Climate *climate, const WindHours *hours, double wave_limit_m, Error *error) {
    *climate = (Climate){.wave_limit_m = wave_limit_m};
    WindHour *sorted = NEW(WindHour, hours->count);
    if (!sorted)
        return FAIL_NO_MEMORY(error);
    memcpy(sorted, hours->items, sizeof *sorted * (size_t)hours->count);
    qsort(sorted, (size_t)hours->count, sizeof *sorted, fastest_first);
    bool added = add_all_hours(climate, sorted, hours->count);
    free(sorted);
    double blocked[WIND_MOST_STATES] = {0}, all[WIND_MOST_STATES] = {0};
    count_hours(climate, (double[WIND_DIRECTIONS]){0}, blocked, all);
    for (int group = 0; group < WIND_MOST_STATES; group++)
        if (all[group] > 0)
            climate->weights[climate->state_count++] = all[group] / hours->count;
    return added ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

void climate_free(Climate *climate) {
    for (int direction = 0; direction < WIND_DIRECTIONS; direction++)
        for (int band = 0; band < SPEED_BANDS; band++)
            free(climate->steps[direction][band].items);
}

void climate_chances(const Climate *climate, const double fetch_m[WIND_DIRECTIONS],
                     double *p_given) {
    double blocked[WIND_MOST_STATES] = {0}, all[WIND_MOST_STATES] = {0};
    count_hours(climate, fetch_m, blocked, all);
    for (int group = 0, state = 0; group < WIND_MOST_STATES; group++)
        if (all[group] > 0)
            p_given[state++] = blocked[group] / all[group];
}
