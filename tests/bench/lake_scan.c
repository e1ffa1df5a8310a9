/* Time and memory to list the lakes among 1.1 million generated water bodies, packed as CanVec's
 * Ontario download is: five shapefiles in a zip. One in 200 is of a size that the filter takes.
 * Usage: bench.lake_scan [boxes]   With "boxes" all are rectangles, the worst case for memory,
 * since any side of any of them could be the cut between two pieces of a lake. */
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cpl_conv.h>
#include <cpl_string.h>

#include "base/random.h"
#include "support/lake_layers.h"
#include "support/testing.h"
#include "support/timing.h"

enum { FILES = 5, PER_FILE = 220000, PER_ROW = 1000, LARGE_EVERY = 200, LOADED = 300 };

static const char *outline(int number, bool box, Arena *arena) {
    Random random = {(uint64_t)number};
    int corners = box ? 4 : number % LARGE_EVERY == 0 ? 400 : 20, row = number / PER_ROW;
    Point centre = {-95 + 0.02 * (number % PER_ROW), 43 + 0.012 * row};
    double radius = (number % LARGE_EVERY == 0 ? 0.02 : 0.001) * random_between(&random, 0.7, 1);
    Text wkt = {0};
    for (int i = 0; i <= corners; i++) {
        double angle = 2 * M_PI * (i % corners + (box ? 0.5 : 0.2)) / corners;
        text_format(&wkt, "%s%.6f %.6f", i ? "," : "POLYGON((", centre.x + radius * cos(angle),
                    centre.y + 0.7 * radius * sin(angle));
    }
    const char *kept = arena_format(arena, "%s))", text_string(&wkt));
    text_free(&wkt);
    return kept;
}

static void write_download(const char *zip, bool boxes) {
    const char *const extensions[] = {"shp", "shx", "dbf", "prj"};
    for (int file = 0; file < FILES; file++) {
        Arena arena = {0};
        TestFeature *features = ARENA_NEW(&arena, TestFeature, PER_FILE);
        for (int i = 0, number = file * PER_FILE; i < PER_FILE; i++, number++)
            features[i] = (TestFeature){arena_format(&arena, "%032x", number), NULL, 83,
                                        outline(number, boxes, &arena)};
        const char *name = arena_format(&arena, "waterbody_2_%d", file + 1);
        write_layer(arena_format(&arena, "/vsimem/%s.shp", name), "ESRI Shapefile", name,
                    "EPSG:4617", features, PER_FILE);
        for (int i = 0; i < COUNT_OF(extensions); i++) {
            const char *part = arena_format(&arena, "/vsimem/%s.%s", name, extensions[i]);
            require(
                CPLCopyFile(arena_format(&arena, "/vsizip/%s/Hydro/%s", zip, CPLGetFilename(part)),
                            part) == 0);
            VSIUnlink(part);
        }
        arena_free(&arena);
    }
}

/* In a random order, as a worker gets them. */
static void time_loading(const LakeOptions *options, const LakeCatalogue *catalogue) {
    Error error;
    LakeReader *reader;
    Random random = {1};
    double start = cpu_seconds();
    assert_ok(lake_reader_open(options, 1, &reader, &error));
    for (int i = 0; i < LOADED; i++) {
        Lake lake;
        int pick = random_below(&random, catalogue->entries.count);
        assert_ok(lake_reader_load(reader, &catalogue->entries.items[pick], &lake, &error));
        lake_free(&lake);
    }
    lake_reader_close(reader);
    printf("loading one from the zip: %.1f ms, the mean of %d\n",
           1e3 * (cpu_seconds() - start) / LOADED, LOADED);
}

int main(int argc, char **argv) {
    const char *zip = scratch_path("canvec.zip");
    /* Another process writes it, so that the peak below is the reader's alone. */
    pid_t writer = fork();
    if (writer == 0) {
        write_download(zip, argc > 1 && strcmp(argv[1], "boxes") == 0);
        _exit(0);
    }
    int outcome;
    require(waitpid(writer, &outcome, 0) == writer && outcome == 0);

    Error error;
    LakeCatalogue catalogue;
    LakeOptions options = lake_options_for(zip);
    assert_ok(lake_catalogue_scan(&options, 1, (Stop){0}, &catalogue, &error));
    printf("%d lakes among %lld features: %.1f s of CPU, peak memory %.0f MiB\n",
           catalogue.entries.count, (long long)catalogue.features_read, cpu_seconds(),
           peak_memory_mib());
    time_loading(&options, &catalogue);
    lake_catalogue_free(&catalogue);
    return 0;
}
