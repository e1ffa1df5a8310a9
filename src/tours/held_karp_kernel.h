/* The body of held_karp.c, which includes it once for each number type: REAL, and NAMED(name).
 *
 * One step of the outer loop takes one subset of the later stops, `outer`, together with all
 * sixteen subsets of the lane stops. */

typedef REAL NAMED(Lanes)[LANES];
typedef REAL NAMED(Row)[HELD_KARP_MOST_STOPS + 1];

SIMD_INLINE void NAMED(shorten)(REAL *restrict best, const REAL *restrict rest, REAL step) {
#pragma omp simd
    for (int lane = 0; lane < LANES; lane++)
        best[lane] = best[lane] < rest[lane] + step ? best[lane] : rest[lane] + step;
}

/* By lane stop: infinite in the lanes whose subsets lack it. */
#define X INFINITY
static const NAMED(Lanes)
    NAMED(lacking)[LANE_STOPS] = {{X, 0, X, 0, X, 0, X, 0, X, 0, X, 0, X, 0, X, 0},
                                  {X, X, 0, 0, X, X, 0, 0, X, X, 0, 0, X, X, 0, 0},
                                  {X, X, X, X, 0, 0, 0, 0, X, X, X, X, 0, 0, 0, 0},
                                  {X, X, X, X, X, X, X, X, 0, 0, 0, 0, 0, 0, 0, 0}};
#undef X

/* What is left after going first to the lane stop `first`. Compilers vectorise a shifted load at
 * every level, and a shuffle at none; so half a vector of numbers must lie before `walks`. */
SIMD_INLINE void NAMED(after_lane_stop)(REAL *restrict rest, const REAL *restrict walks,
                                        int first) {
#pragma omp simd
    for (int lane = 0; lane < LANES; lane++)
        rest[lane] = walks[lane - (1 << first)] + NAMED(lacking)[first][lane];
}

/* Starts with the walks that go first to a stop of `outer`, or straight to the end. */
SIMD_INLINE void NAMED(begin)(REAL *restrict best, const REAL *distance, int stop_count,
                              NAMED(Lanes) * rest, uint32_t outer) {
    for (int lane = 0; lane < LANES; lane++)
        best[lane] = INFINITY;
    if (!outer)
        best[0] = distance[stop_count];
    while (outer) {
        int first = set_pop(&outer);
        NAMED(shorten)(best, rest[first], distance[first]);
    }
}

SIMD_INLINE void NAMED(fill_lane_stops)(int stop_count, NAMED(Row) * between, REAL *table,
                                        NAMED(Lanes) * rest, uint32_t outer) {
    _Alignas(64) REAL padded[(1 + LANE_STOPS) * LANES];
    memset(padded, 0, LANES * sizeof(REAL));
    NAMED(Lanes) *best = (NAMED(Lanes) *)(padded + LANES);
#pragma GCC unroll 4
    for (int from = 0; from < LANE_STOPS; from++)
        NAMED(begin)(best[from], between[from], stop_count, rest, outer);
    /* A walk from a lane stop meets at most three more in a row, and each pass allows another. */
    for (int pass = 1; pass < LANE_STOPS; pass++) {
#pragma GCC unroll 4
        for (int first = 0; first < LANE_STOPS; first++)
            NAMED(after_lane_stop)(rest[first], best[first], first);
#pragma GCC unroll 4
        for (int from = 0; from < LANE_STOPS; from++)
#pragma GCC unroll 4
            for (int first = 0; first < LANE_STOPS; first++)
                if (from != first)
                    NAMED(shorten)(best[from], rest[first], between[from][first]);
    }
#pragma GCC unroll 4
    for (int from = 0; from < LANE_STOPS; from++) {
        NAMED(after_lane_stop)(rest[from], best[from], from);
        memcpy(&table[held_karp_cell(stop_count, from, outer)], best[from], sizeof best[from]);
    }
}

SIMD_INLINE void NAMED(fill)(int stop_count, NAMED(Row) * between, REAL *table) {
    /* Lane stops that do not exist reach only lanes that nobody reads, but must be numbers. */
    for (int from = 0; from < LANE_STOPS; from++)
        for (int to = 0; to < LANE_STOPS; to++)
            if (from >= stop_count || to > stop_count)
                between[from][to] = 0;
    uint32_t later_stops = (bit(stop_count) - 1) & ~(LANES - 1U);
    for (uint32_t outer = 0; outer <= later_stops; outer += LANES) {
        _Alignas(64) NAMED(Lanes) rest[HELD_KARP_MOST_STOPS]; /* after each first stop */
        for (uint32_t left = outer; left;) {
            int first = set_pop(&left);
            memcpy(rest[first], &table[held_karp_cell(stop_count, first, outer ^ bit(first))],
                   sizeof rest[first]);
        }
        NAMED(fill_lane_stops)(stop_count, between, table, rest, outer);
        for (uint32_t left = later_stops & ~outer; left;) {
            int from = set_pop(&left);
            NAMED(Lanes) best;
            NAMED(begin)(best, between[from], stop_count, rest, outer);
#pragma GCC unroll 4
            for (int first = 0; first < LANE_STOPS; first++)
                NAMED(shorten)(best, rest[first], between[from][first]);
            memcpy(&table[held_karp_cell(stop_count, from, outer)], best, sizeof best);
        }
    }
}
