/* What each level of vector instructions gains in the loops over a scene's pixels. */
#include <stdio.h>

#include "support/simulated_scene.h"
#include "support/timing.h"

enum { REPEATS = 501 };
typedef enum { RENDER, ENCODE, PREVIEW, FILL, HISTOGRAM, VOTE, LOOPS } Loop;

static const char *const loop_names[LOOPS] = {"simulator", "NDWI",      "cloud count",
                                              "merge",     "histogram", "vote"};

static void run(Loop loop, SimdLevel level, SimulatedScene *scene) {
    int count = scene->window.count, histogram[CODES];
    if (loop == RENDER)
        render_scene(level, &scene->terrain, &scene->sky, &scene->conditions, count,
                     &scene->pixels);
    else if (loop == ENCODE)
        ndwi_encode(level, &scene->pixels, scene->visibility, count, scene->codes);
    else if (loop == PREVIEW)
        ndwi_preview(level, scene->pixels.classes, scene->visibility, scene->codes, count);
    else if (loop == FILL)
        ndwi_fill(level, scene->merged, scene->codes, count);
    else if (loop == HISTOGRAM)
        ndwi_histogram(level, scene->codes, count, histogram);
    else
        ndwi_vote(level, scene->codes, ndwi_edge(0), count, scene->seen, scene->water);
}

static double median_ns_per_pixel(Loop loop, SimdLevel level, SimulatedScene *scene) {
    double seconds[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
        double start = clock_seconds();
        run(loop, level, scene);
        seconds[i] = clock_seconds() - start;
    }
    return 1e9 * median(seconds, REPEATS) / scene->window.count;
}

int main(void) {
    SimulatedScene scene;
    Error error;
    Status status = simulated_scene_make(&scene, &error);
    if (status != PCCTP_OK)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("ns a pixel, median of %d runs over %d pixels\n", REPEATS, scene.window.count);
    for (Loop loop = 0; status == PCCTP_OK && loop < LOOPS; loop++) {
        double portable = median_ns_per_pixel(loop, SIMD_PORTABLE, &scene);
        printf("%-12s portable %.3f", loop_names[loop], portable);
        for (SimdLevel level = SIMD_AVX2; level <= simd_level(); level++) {
            double time = median_ns_per_pixel(loop, level, &scene);
            printf("   %s %.3f (%.1fx)", simd_names[level], time, portable / time);
        }
        printf("\n");
    }
    simulated_scene_free(&scene);
    return status != PCCTP_OK;
}
