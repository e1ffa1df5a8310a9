/* Each quick way of getting a result, against the plain one. */
#include <string.h>

#include "base/random.h"
#include "roadmap/candidate_screen.h"
#include "roadmap/candidates.h"
#include "roadmap/smooth.h"
#include "support/painted_mask.h"
#include "support/testing.h"

typedef struct {
    Mask mask;
    Waters waters;
    Flood flood;
} Lake;

/* With some pixels changed at random, so that there are specks, notches and diagonal gaps. */
static void open_lake(Lake *lake, int seed, RoadmapOptions options) {
    enum { SIDE = 110 };
    Error error;
    Random random = {(uint64_t)seed};
    *lake = (Lake){.mask = random_basins((uint64_t)seed, SIDE, 25)};
    for (int i = 0; i < seed % 4 * 100; i++)
        lake->mask.probability[random_below(&random, SIDE * SIDE)] =
            (float)random_below(&random, 3) / 2;
    assert_ok(waters_init(&lake->waters, &lake->mask, &options, &error));
    require(flood_init(&lake->flood, &lake->waters));
}

static void close_lake(Lake *lake) {
    flood_free(&lake->flood);
    waters_free(&lake->waters);
    mask_free(&lake->mask);
}

static void floods_break_ties_alike_at_every_level(void **state) {
    (void)state;
    const FloodRules kinds[] = {
        {CELL_CERTAIN, CELL_CERTAIN, CELL_CERTAIN, 0.5, .limit = FLOOD_NO_LIMIT},
        {CELL_CERTAIN, CELL_CERTAIN, CELL_CERTAIN, 10, .limit = 9000},
        {CELL_WATER, CELL_DOUBTFUL, CELL_WATER, .limit = 2560},
        {CELL_RIM, CELL_RIM, CELL_CERTAIN, .limit = 5120}};
    for (int seed = 0; seed < 16; seed++) {
        Lake plain, quick;
        open_lake(&plain, seed, default_roadmap_options());
        open_lake(&quick, seed, default_roadmap_options());
        plain.waters.simd = SIMD_PORTABLE;
        for (int i = 0; i < plain.waters.certain.count; i += 97) {
            const FloodRules *rules = &kinds[i % COUNT_OF(kinds)];
            int source = plain.waters.certain.items[i];
            require(flood_from(&plain.flood, source, rules) &&
                    flood_from(&quick.flood, source, rules));
            assert_memory_equal(plain.flood.labels, quick.flood.labels,
                                sizeof(int) * plain.waters.cell_count);
            assert_int_equal(plain.flood.reached.count, quick.flood.reached.count);
            assert_memory_equal(plain.flood.reached.items, quick.flood.reached.items,
                                sizeof(int) * plain.flood.reached.count);
        }
        close_lake(&plain);
        close_lake(&quick);
    }
}

static bool has_candidate(Lake *lake, Flood *safe, const FloodRules *crossing, int source) {
    const Waters *waters = &lake->waters;
    double detour = waters->options.pinch_detour;
    FloodRules rules = {CELL_CERTAIN, CELL_CERTAIN, CELL_CERTAIN,
                        .limit = (int)(detour * crossing->limit)};
    require(flood_from(&lake->flood, source, crossing) && flood_from(safe, source, &rules));
    for (int i = 0; i < lake->flood.reached.count; i++) {
        int end = lake->flood.reached.items[i], reach = candidate_reach(waters);
        if (end > source && waters->flags[end] & CELL_RIM &&
            abs(cell_column(waters, end) - cell_column(waters, source)) <= reach &&
            cell_row(waters, end) - cell_row(waters, source) <= reach &&
            flood_cost(safe, end) > (int)(detour * flood_cost(&lake->flood, end)))
            return true;
    }
    return false;
}

static void the_screen_keeps_every_source_of_a_candidate(void **state) {
    (void)state;
    int needed = 0, ruled_out = 0;
    for (int seed = 0; seed < 30; seed++) {
        RoadmapOptions options = default_roadmap_options();
        options.pinch_detour = (double[]){2, 1.3, 4.7}[seed % 3];
        options.pinch_reach_m = (double[]){100, 30, 250, 0, 70}[seed % 5];
        FloodRules crossing = {CELL_WATER, CELL_DOUBTFUL, CELL_WATER, .limit = 400 + 131 * seed};
        Lake lake;
        open_lake(&lake, seed, options);
        lake.waters.simd = (SimdLevel)(seed % (simd_level() + 1));
        CellList rim = {0}, kept = {0};
        for (int cell = 0; cell < lake.waters.cell_count; cell++)
            require(!(lake.waters.flags[cell] & CELL_RIM) ||
                    (ARRAY_PUSH(&rim, cell) && ARRAY_PUSH(&kept, cell)));
        Flood safe;
        require(candidate_screen(&lake.flood, &crossing, (Stop){0}, &kept) &&
                flood_init(&safe, &lake.waters));
        for (int i = 0, next = 0; i < rim.count; i++) {
            bool is_kept = next < kept.count && kept.items[next] == rim.items[i];
            bool is_needed = has_candidate(&lake, &safe, &crossing, rim.items[i]);
            require(is_kept || !is_needed);
            next += is_kept;
            needed += is_needed;
            ruled_out += !is_kept;
        }
        free(rim.items);
        free(kept.items);
        flood_free(&safe);
        close_lake(&lake);
    }
    require(needed > 2000 && ruled_out > 2000);
}

static bool is_water(void *waters, int column, int row) {
    return ((const Waters *)waters)->flags[cell_at(waters, column, row)] & CELL_WATER;
}

static void a_line_keeps_to_water_just_if_each_of_its_pixels_is(void **state) {
    (void)state;
    Lake lake;
    Random random = {5};
    int kept = 0, tries = 40000;
    open_lake(&lake, 3, default_roadmap_options());
    for (int i = 0; i < tries; i++) {
        /* Half of the ends lie on a pixel's centre, side or corner. */
        double steps = i % 2 ? 2 : 1e6, ends[4];
        for (int j = 0; j < COUNT_OF(ends); j++) {
            double end = j < 2 ? random_between(&random, 0, 109)
                               : ends[j - 2] + random_between(&random, -25, 25);
            ends[j] = round(simd_clamp(end, 0, 109.5) * steps) / steps;
        }
        Point from = {ends[0], ends[1]}, to = {ends[2], ends[3]};
        lake.waters.simd = (SimdLevel)(i / 2 % (simd_level() + 1));
        bool keeps = line_visit(from, to, PATH_CLEARANCE, is_water, &lake.waters);
        assert_int_equal(line_keeps_to(&lake.waters, from, to, CELL_WATER), keeps);
        kept += keeps;
    }
    require(kept > tries / 50 && kept < tries - tries / 50);
    close_lake(&lake);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(floods_break_ties_alike_at_every_level),
        cmocka_unit_test(the_screen_keeps_every_source_of_a_candidate),
        cmocka_unit_test(a_line_keeps_to_water_just_if_each_of_its_pixels_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
