/* An attempt that succeeds with chance q, and is followed by a cost G, has the index length / q +
 * G. Attempts from one place are best made by rising index, and each is then worth q times its
 * index plus 1 - q times whatever comes next. The third is taken at its index, as if it could be
 * retried. */
#include "search/forgetful_tours.h"

enum { LANES = FORGETFUL_LANES };

/* The best attempts from each of sixteen places, and the best that is sure. */
typedef struct {
    float index_m[3][LANES], p_open[2][LANES], sure_m[LANES];
} Attempts;

/* For one subset of the stops, and sixteen places. */
typedef struct {
    float standing_m[LANES]; /* where the boat has been before */
    Attempts fresh;          /* where it has not */
} SubsetCosts;

static int blocks_for(int place_count) {
    return (place_count + LANES - 1) / LANES;
}

size_t forgetful_table_bytes(int place_count, int stop_count) {
    return (sizeof(SubsetCosts) * blocks_for(place_count)) << stop_count;
}

SIMD_INLINE float least(float a, float b) {
    return a < b ? a : b;
}

/* What the attempts of one lane are worth, with one more that is sure. */
SIMD_INLINE float worth_m(const Attempts *attempts, int lane, float other_m) {
    float sure_m = least(attempts->sure_m[lane], other_m);
    float first = attempts->p_open[0][lane], second = attempts->p_open[1][lane];
    float rest_m = least(sure_m, attempts->index_m[2][lane]);
    rest_m = least(sure_m, second * attempts->index_m[1][lane] + (1 - second) * rest_m);
    return least(sure_m, first * attempts->index_m[0][lane] + (1 - first) * rest_m);
}

/* Adds the ways to one place, after which come `attempted_m` (by lane) or `sure_m`. */
SIMD_INLINE void add_attempts(Attempts *restrict attempts, const ForgetfulMap *restrict map, int to,
                              int block, const float *restrict attempted_m, float sure_m) {
#pragma omp simd
    for (int lane = 0; lane < LANES; lane++) {
        int from = block * LANES + lane;
        float index_m = map->retried_m[to][from] + attempted_m[lane],
              p_open = map->p_open[to][from];
        float first_m = attempts->index_m[0][lane], second_m = attempts->index_m[1][lane];
        float p_first = attempts->p_open[0][lane], p_second = attempts->p_open[1][lane];
        float loser_m = index_m < first_m ? first_m : index_m,
              p_loser = index_m < first_m ? p_first : p_open;
        attempts->index_m[0][lane] = least(index_m, first_m);
        attempts->p_open[0][lane] = index_m < first_m ? p_open : p_first;
        attempts->index_m[1][lane] = least(loser_m, second_m);
        attempts->p_open[1][lane] = loser_m < second_m ? p_loser : p_second;
        attempts->index_m[2][lane] =
            least(attempts->index_m[2][lane], loser_m < second_m ? second_m : loser_m);
        attempts->sure_m[lane] = least(attempts->sure_m[lane], map->sure_m[to][from] + sure_m);
    }
}

/* The ways into the stops of the subset. */
SIMD_INLINE void enter_stops(const ForgetfulMap *map, const SubsetCosts *table, int blocks,
                             uint32_t subset, int block, Attempts *attempts) {
    for (int lane = 0; lane < LANES; lane++) {
        attempts->index_m[0][lane] = attempts->index_m[1][lane] = attempts->index_m[2][lane] =
            attempts->sure_m[lane] = FORGETFUL_NEVER;
        attempts->p_open[0][lane] = attempts->p_open[1][lane] = 1;
    }
    for (uint32_t left = subset; left;) {
        int stop = set_pop(&left), to = map->stops[stop];
        const SubsetCosts *after = &table[(subset ^ bit(stop)) * blocks];
        const Attempts *there = &after[to / LANES].fresh;
        float arrived_m[LANES];
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            arrived_m[lane] =
                worth_m(there, to % LANES,
                        map->length_m[to][block * LANES + lane] + after[block].standing_m[lane]);
        add_attempts(attempts, map, to, block, arrived_m,
                     worth_m(there, to % LANES, FORGETFUL_NEVER));
    }
}

/* The best of moving freely to another place that is no stop, and going on as `there_m` says. */
SIMD_INLINE void move_freely(const ForgetfulMap *map, uint64_t standable, const float *there_m,
                             int block, float *restrict moved_m) {
    for (int lane = 0; lane < LANES; lane++)
        moved_m[lane] = FORGETFUL_NEVER;
    for (; standable; standable &= standable - 1) {
        int to = set_first(standable);
        float rest_m = there_m[to];
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            moved_m[lane] = least(moved_m[lane], map->free_m[to][block * LANES + lane] + rest_m);
    }
}

SIMD_INLINE void fill_subset(const ForgetfulMap *map, SubsetCosts *table, int blocks,
                             uint32_t subset) {
    SubsetCosts *cells = &table[subset * blocks];
    uint64_t standable = ((uint64_t)1 << map->count) - 1;
    for (uint32_t left = subset; left;)
        standable ^= (uint64_t)1 << map->stops[set_pop(&left)];
    PlaceRow hoped_m, setting_out_m;
    float moved_m[LANES];
    for (int block = 0; block < blocks; block++) {
        Attempts *attempts = &cells[block].fresh;
        enter_stops(map, table, blocks, subset, block, attempts);
        if (!subset && block == map->home / LANES)
            attempts->sure_m[map->home % LANES] = 0;
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            hoped_m[block * LANES + lane] =
                least(attempts->index_m[0][lane], attempts->sure_m[lane]);
    }
    for (int block = 0; block < blocks; block++) {
        move_freely(map, standable, hoped_m, block, moved_m);
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            setting_out_m[block * LANES + lane] = worth_m(&cells[block].fresh, lane, moved_m[lane]);
    }
    for (int block = 0; block < blocks; block++) {
        move_freely(map, standable, setting_out_m, block, moved_m);
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            cells[block].standing_m[lane] =
                least(setting_out_m[block * LANES + lane], moved_m[lane]);
    }
    for (int block = 0; block < blocks; block++) {
        Attempts attempts = cells[block].fresh;
        for (uint64_t left = standable; left; left &= left - 1) {
            int to = set_first(left);
            float rest_m = cells[to / LANES].standing_m[to % LANES];
            for (int lane = 0; lane < LANES; lane++)
                moved_m[lane] = rest_m;
            add_attempts(&attempts, map, to, block, moved_m, rest_m);
        }
        cells[block].fresh = attempts;
    }
}

SIMD_INLINE void fill(const ForgetfulMap *map, SubsetCosts *table) {
    int blocks = blocks_for(map->count);
    for (uint32_t subset = 0; subset < bit(map->stop_count); subset++)
        fill_subset(map, table, blocks, subset);
}

SIMD_VARIANTS(fill, (const ForgetfulMap *map, SubsetCosts *table), (map, table));

void forgetful_table_fill(SimdLevel simd, const ForgetfulMap *map, float *table) {
    fill_variants[simd](map, (SubsetCosts *)table);
}

float forgetful_cost_m(const ForgetfulMap *map, const float *table, uint32_t subset, int place,
                       int opened_from) {
    const SubsetCosts *cells = (const SubsetCosts *)table + subset * blocks_for(map->count);
    float back_m = opened_from == NO_PLACE
                       ? FORGETFUL_NEVER
                       : map->length_m[place][opened_from] +
                             cells[opened_from / LANES].standing_m[opened_from % LANES];
    return worth_m(&cells[place / LANES].fresh, place % LANES, back_m);
}
