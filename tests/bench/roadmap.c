/* Mask to graph: `bench.roadmap [LAKES]`. Times the four small masks of the test data, from file to
 * graph, and then LAKES real shorelines under simulated imagery, by size, as `run` treats them. */
#include <stdio.h>

#include "base/file.h"
#include "base/random.h"
#include "lakes/catalogue.h"
#include "pipeline/settings/settings.h"
#include "sites/sites.h"
#include "support/timing.h"
#include "water/mask_file.h"
#include "water/masker.h"

enum {
    REPEATS = 9,
    LAKE_REPEATS = 3,
    MOST_STOCHASTIC = 9,
    MOST_SAMPLED_TARGETS = 10,
    SIZE_CLASSES = 6
};

typedef struct {
    int lakes;
    double pixels, prepare_s, graphs_s;
} Tally;

static void check(Status status, const Error *error) {
    if (status != PCCTP_OK) {
        fprintf(stderr, "%s\n", error->message);
        exit(1);
    }
}

static double time_small_masks(const char *data, const Settings *settings) {
    static const char *const names[] = {"NL05679", "NS00357", "NS00666", "SK01064"};
    double began = cpu_seconds();
    for (int i = 0; i < COUNT_OF(names); i++) {
        char path[4096];
        Error error;
        Mask mask = {0};
        SiteList sites = {0};
        Graph *graph;
        snprintf(path, sizeof path, "%s/data/masks/%s.tif", data, names[i]);
        check(mask_read(path, &settings->mask, &mask, &error), &error);
        snprintf(path, sizeof path, "%s/data/masks/%s-sites.csv", data, names[i]);
        check(sites_read(path, &settings->sites, &sites, &error), &error);
        check(sites_build_graph(&sites, &mask, &settings->graph, NULL, 1, &graph, &error), &error);
        graph_free(graph);
        sites_free(&sites);
        mask_free(&mask);
    }
    return cpu_seconds() - began;
}

static void build_five_graphs(Roadmap *roadmap, uint64_t seed) {
    for (int targets = 2; targets <= MOST_SAMPLED_TARGETS; targets += 2) {
        Point sites[MOST_SAMPLED_TARGETS + 1];
        Error error;
        Graph *graph;
        if (roadmap_sample_sites(roadmap, hash_mix(seed + targets), targets, sites, NULL) !=
            PCCTP_OK)
            continue;
        GraphRequest request = {sites, NULL, targets + 1, seed, MOST_STOCHASTIC, NULL};
        check(roadmap_build_graph(roadmap, &request, &graph, &error), &error);
        graph_free(graph);
    }
}

static void time_lake(const Mask *mask, const Settings *settings, uint64_t seed, Tally *tallies) {
    double prepare_s[LAKE_REPEATS], graphs_s[LAKE_REPEATS];
    for (int i = 0; i < LAKE_REPEATS; i++) {
        double began = cpu_seconds();
        Roadmap *roadmap;
        if (roadmap_create(mask, &settings->graph, (Stop){0}, &roadmap, NULL) != PCCTP_OK)
            return; /* it has no certain water */
        prepare_s[i] = cpu_seconds() - began;
        build_five_graphs(roadmap, seed);
        roadmap_free(roadmap);
        graphs_s[i] = cpu_seconds() - began - prepare_s[i];
    }
    double pixels = (double)mask->grid.width * mask->grid.height;
    int size_class = (int)fmin(fmax(log2(pixels / 20000), 0), SIZE_CLASSES - 1);
    Tally *both[] = {&tallies[size_class], &tallies[SIZE_CLASSES]};
    for (int i = 0; i < COUNT_OF(both); i++) {
        both[i]->lakes++;
        both[i]->pixels += pixels;
        both[i]->prepare_s += median(prepare_s, LAKE_REPEATS);
        both[i]->graphs_s += median(graphs_s, LAKE_REPEATS);
    }
}

static void time_lakes(const Settings *settings, int count, Tally *tallies) {
    Error error;
    LakeCatalogue catalogue = {0};
    LakeReader *reader;
    Masker *masker;
    check(lake_catalogue_scan(&settings->lakes, 1, (Stop){0}, &catalogue, &error), &error);
    check(lake_reader_open(&settings->lakes, 1, &reader, &error), &error);
    check(masker_open(&settings->imagery, &settings->simulator, &settings->mask, (Stop){0}, &masker,
                      &error),
          &error);
    for (int i = 0; i < count; i++) {
        Lake lake = {0};
        Mask mask = {0};
        MaskRecord record = {0};
        int entry = (int)((int64_t)i * catalogue.entries.count / count);
        check(lake_reader_load(reader, &catalogue.entries.items[entry], &lake, &error), &error);
        check(masker_make(masker, &lake, 1, (Stop){0}, &mask, &record, &error), &error);
        if (!record.left_out)
            time_lake(&mask, settings, seed_for(1, lake.id, 0), tallies);
        mask_record_free(&record);
        mask_free(&mask);
        lake_free(&lake);
    }
    masker_close(masker);
    lake_reader_close(reader);
    lake_catalogue_free(&catalogue);
}

static void print_tallies(const Tally *tallies) {
    puts("Real shorelines, simulated imagery; mean CPU time a lake, by size of mask and in all:");
    puts("  lakes  mean pixels  pinch points (ms)  five graphs (ms)");
    for (int i = 0; i <= SIZE_CLASSES; i++) {
        Tally tally = tallies[i];
        if (tally.lakes > 0)
            printf("%7d %12.0f %18.1f %17.1f%s\n", tally.lakes, tally.pixels / tally.lakes,
                   1e3 * tally.prepare_s / tally.lakes, 1e3 * tally.graphs_s / tally.lakes,
                   i == SIZE_CLASSES ? "  all" : "");
    }
}

int main(int count, char **arguments) {
    const char *given = getenv("PCCTP_TEST_DATA"), *data = given ? given : "../shared";
    Error error;
    Settings settings;
    char lakes[4096];
    snprintf(lakes, sizeof lakes, "%s/data/lakes/canada-5190.gpkg", data);
    if (!file_exists(lakes)) {
        puts("skipped: the real shorelines and masks are not under PCCTP_TEST_DATA");
        return 0;
    }
    check(settings_init(&settings, &error), &error);
    check(settings_set(&settings, "lakes.path", lakes, &error), &error);
    check(settings_set(&settings, "imagery.source", "simulated", &error), &error);

    double first_s = time_small_masks(data, &settings), times_s[REPEATS];
    for (int i = 0; i < REPEATS; i++)
        times_s[i] = time_small_masks(data, &settings);
    printf("Four small masks, file to graph: %.1f ms of CPU time (median of %d; %.1f ms the first "
           "time, when GDAL starts)\n",
           1e3 * median(times_s, REPEATS), REPEATS, 1e3 * first_s);

    Tally tallies[SIZE_CLASSES + 1] = {0};
    time_lakes(&settings, count > 1 ? (int)strtol(arguments[1], NULL, 10) : 400, tallies);
    print_tallies(tallies);
    printf("Peak memory: %.0f MiB\n", peak_memory_mib());
    settings_free(&settings);
    return 0;
}
