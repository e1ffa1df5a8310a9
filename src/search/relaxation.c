#include "search/relaxation.h"

#include <string.h>

#include "base/all_pairs.h"

bool relaxation_init(Relaxation *relaxation, const Places *places, Arena *arena) {
    int count = places->count;
    int columns = (count + PLACE_LANES - 1) / PLACE_LANES * PLACE_LANES;
    *relaxation = (Relaxation){places,
                               simd_level(),
                               columns,
                               ARENA_NEW(arena, float, count *columns),
                               ARENA_NEW(arena, float, count *columns),
                               ARENA_NEW(arena, Step, count * columns)};
    double *safe_m = arena_copy(arena, places->link_m, sizeof(double) * count * count);
    if (!relaxation->safe_m || !relaxation->distance_m || !relaxation->steps || !safe_m)
        return false;
    all_pairs_shorten(safe_m, count);
    for (int from = 0; from < count; from++)
        for (int to = 0; to < count; to++)
            relaxation->safe_m[from * columns + to] = (float)safe_m[from * count + to];
    return true;
}

/* Lets one row use a path that costs `there_m` and then goes on as `beyond` does. */
SIMD_INLINE void shorten_row(int columns, float *restrict row_m, Step *restrict row_steps,
                             float there_m, Step on_the_way, const float *restrict beyond_m,
                             const Step *restrict beyond_steps) {
    for (int block = 0; block < columns; block += PLACE_LANES) {
#pragma omp simd
        for (int lane = 0; lane < PLACE_LANES; lane++) {
            int to = block + lane;
            float through_m = there_m + beyond_m[to];
            Step taken = -(Step)(through_m < row_m[to]);
            Step first = beyond_steps[to] | (on_the_way & -(Step)(beyond_steps[to] == 0));
            row_steps[to] ^= taken & (row_steps[to] ^ first);
            row_m[to] = through_m < row_m[to] ? through_m : row_m[to];
        }
    }
}

/* O(places^2). A row gains only if the passage shortens its way to the passage's farther end. That
 * end's own row may already have gained, but never on a path that this row could want. */
SIMD_INLINE void add_passage(Relaxation *relaxation, int index, float length_m) {
    const int *ends = relaxation->places->passages[index].ends;
    int columns = relaxation->columns;
    float *distance_m = relaxation->distance_m;
    Step *steps = relaxation->steps;
    if (distance_m[ends[0] * columns + ends[1]] <= length_m)
        return;
    for (int row = 0; row < relaxation->places->count * columns; row += columns) {
        bool backwards = distance_m[row + ends[1]] < distance_m[row + ends[0]];
        int near = ends[backwards], far = ends[!backwards];
        float there_m = distance_m[row + near] + length_m;
        if (there_m < distance_m[row + far])
            shorten_row(columns, &distance_m[row], &steps[row], there_m,
                        (Step)(1 + 2 * index + backwards), &distance_m[far * columns],
                        &steps[far * columns]);
    }
}

SIMD_INLINE void measure(Relaxation *relaxation, PassageSet closed, PassageSet tolled) {
    const Places *places = relaxation->places;
    size_t cells = (size_t)places->count * relaxation->columns;
    memcpy(relaxation->distance_m, relaxation->safe_m, cells * sizeof(float));
    memset(relaxation->steps, 0, cells * sizeof(Step));
    for (PassageSet left = places->all & ~closed; left;) {
        int index = passages_pop(&left);
        const Passage *passage = &places->passages[index];
        double toll_m = passages_have(tolled, index) ? passage_toll_m(places, index) : 0;
        add_passage(relaxation, index, (float)(passage->length_m + toll_m));
    }
}

SIMD_VARIANTS(measure, (Relaxation * relaxation, PassageSet closed, PassageSet tolled),
              (relaxation, closed, tolled));

void relaxation_measure(Relaxation *relaxation, PassageSet closed, PassageSet tolled) {
    problem_spend(relaxation->places->problem,
                  50 + relaxation->places->passage_count * (10 + 2 * relaxation->places->count));
    measure_variants[relaxation->simd](relaxation, closed, tolled);
}
