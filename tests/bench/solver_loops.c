/* What each level of vector instructions gains in the solver's hot loops. */
#include <stdio.h>

#include "base/pages.h"
#include "base/random.h"
#include "search/bound.h"
#include "support/testing.h"
#include "support/timing.h"
#include "tours/held_karp.h"
#include "json/graph_json.h"

enum { REPEATS = 9 };

typedef struct {
    Places places;
    DoubleDistances exact;
    FloatDistances rough;
    void *table;
} Workshop;

static void exact_tours(Workshop *shop, int stops) {
    held_karp_double(simd_level(), stops, shop->exact, shop->table);
}

static void rough_tours(Workshop *shop, int stops) {
    held_karp_float(simd_level(), stops, shop->rough, shop->table);
}

static void first_bound(Workshop *shop, int budget_mib) {
    Error error;
    void *bound;
    Estimate estimate;
    assert_ok(hindsight_bound.create(&shop->places, (size_t)budget_mib << 20, &bound, &error));
    hindsight_bound.estimate(bound, &(BoundQuestion){.state = places_first_state(&shop->places)},
                             &estimate);
    hindsight_bound.release(bound);
}

static void print_row(const char *name, void (*work)(Workshop *, int), Workshop *shop, int size,
                      int rounds, SimdLevel best) {
    printf("| %s |", name);
    for (SimdLevel level = SIMD_PORTABLE; level <= best; level++) {
        setenv("PCCTP_SIMD", simd_names[level], 1);
        double seconds[REPEATS];
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            double began_s = cpu_seconds();
            for (int round = 0; round < rounds; round++)
                work(shop, size);
            seconds[repeat] = (cpu_seconds() - began_s) / rounds;
        }
        printf(" %.1f |", 1e6 * median(seconds, REPEATS));
    }
    putchar('\n');
}

int main(void) {
    Error error;
    Graph *graph;
    Problem problem;
    Workshop shop = {.table =
                         pages_allocate(sizeof(double) * held_karp_cells(HELD_KARP_MOST_STOPS))};
    require(shop.table);
    assert_ok(graph_read("tests/data/graphs/beyond/lake-n10-k20-1.json", &graph, &error));
    assert_ok(problem_init(&problem, graph, &error));
    assert_ok(places_init(&shop.places, &problem, &error));
    Random random = {1};
    for (int from = 0; from < HELD_KARP_MOST_STOPS; from++)
        for (int to = 0; to <= HELD_KARP_MOST_STOPS; to++)
            shop.exact[from][to] = shop.rough[from][to] = (float)random_between(&random, 500, 1000);

    SimdLevel best = simd_level();
    printf("| microseconds, median of %d | portable | avx2 | avx512 |\n|---|---|---|---|\n",
           REPEATS);
    print_row("Held-Karp, 10 targets, double", exact_tours, &shop, 10, 2000, best);
    print_row("Held-Karp, 10 targets, float", rough_tours, &shop, 10, 2000, best);
    print_row("Held-Karp, 20 targets, double", exact_tours, &shop, 20, 1, best);
    print_row("Held-Karp, 20 targets, float", rough_tours, &shop, 20, 1, best);
    print_row("first bound of lake-n10-k20-1", first_bound, &shop, 1, 50, best);

    free(shop.table);
    places_free(&shop.places);
    problem_free(&problem);
    graph_free(graph);
    return 0;
}
