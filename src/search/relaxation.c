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

/* The ways on from one end of a new passage, for sixteen columns. */
typedef struct {
    float distance_m[PLACE_LANES];
    Step steps[PLACE_LANES];
} Beyond;

/* Lets one row use a path that costs `there_m` and then goes on as `beyond` does. */
SIMD_INLINE void shorten_row(float *restrict row_m, Step *restrict row_steps, float there_m,
                             const Beyond *restrict beyond) {
#pragma omp simd
    for (int lane = 0; lane < PLACE_LANES; lane++) {
        float through_m = there_m + beyond->distance_m[lane];
        Step taken = -(Step)(through_m < row_m[lane]);
        row_steps[lane] ^= taken & (row_steps[lane] ^ beyond->steps[lane]);
        row_m[lane] = through_m < row_m[lane] ? through_m : row_m[lane];
    }
}

/* O(places^2). Each row tries the passage from the end that is nearer to it. Few rows gain, but to
 * ask which would take longer than to try. */
SIMD_INLINE void add_passage(Relaxation *relaxation, int index, float length_m) {
    const int *ends = relaxation->places->passages[index].ends;
    int columns = relaxation->columns, count = relaxation->places->count;
    float *distance_m = relaxation->distance_m;
    Step *steps = relaxation->steps;
    if (distance_m[ends[0] * columns + ends[1]] <= length_m)
        return;
    float there_m[MOST_PLACES];
    bool backwards[MOST_PLACES];
    for (int row = 0; row < count; row++) {
        float first_m = distance_m[row * columns + ends[0]],
              second_m = distance_m[row * columns + ends[1]];
        backwards[row] = second_m < first_m;
        there_m[row] = (second_m < first_m ? second_m : first_m) + length_m;
    }
    for (int block = 0; block < columns; block += PLACE_LANES) {
        Beyond beyond[2]; /* by the near end */
        for (int near = 0; near < 2; near++) {
            int far_row = ends[!near] * columns + block;
#pragma omp simd
            for (int lane = 0; lane < PLACE_LANES; lane++) {
                Step step = steps[far_row + lane];
                beyond[near].distance_m[lane] = distance_m[far_row + lane];
                beyond[near].steps[lane] =
                    step | ((Step)(1 + 2 * index + near) & -(Step)(step == 0));
            }
        }
        for (int row = 0, at = block; row < count; row++, at += columns)
            shorten_row(&distance_m[at], &steps[at], there_m[row], &beyond[backwards[row]]);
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
                  50 + relaxation->places->passage_count * (15 + 4 * relaxation->places->count));
    measure_variants[relaxation->simd](relaxation, closed, tolled);
}
