/* From outline to finished mask, with simulated scenes, on one core.
 * Usage: bench.masks [SECTION.KEY=VALUE]...   Without lakes.path, the 5,190 Canadian lakes. */
#include <stdio.h>
#include <string.h>

#include "lakes/catalogue.h"
#include "pipeline/settings/settings.h"
#include "support/timing.h"
#include "water/masker.h"

typedef struct {
    double scan_s, load_s, mask_s, slowest_s, pixels;
    int made, left_out, scenes_used, scenes_without_fit;
} Totals;

static Status mask_lake(LakeReader *reader, Masker *masker, const LakeEntry *entry, uint64_t seed,
                        Totals *totals, Error *error) {
    Lake lake;
    Mask mask = {0};
    MaskRecord record = {0};
    double start = cpu_seconds();
    Status status = lake_reader_load(reader, entry, &lake, error);
    double loaded = cpu_seconds();
    if (status == PCCTP_OK)
        status = masker_make(masker, &lake, seed, (Stop){0}, &mask, &record, error);
    double end = cpu_seconds();
    totals->load_s += loaded - start;
    totals->mask_s += end - loaded;
    totals->slowest_s = fmax(totals->slowest_s, end - start);
    totals->pixels += (double)mask.grid.width * mask.grid.height;
    totals->made += !record.left_out;
    totals->left_out += record.left_out != NULL;
    totals->scenes_used += record.scenes_used;
    for (int i = 0; i < record.scenes.count; i++)
        totals->scenes_without_fit += record.scenes.items[i].note != NULL;
    mask_record_free(&record);
    mask_free(&mask);
    lake_free(&lake);
    return status;
}

static Status mask_all(const Settings *settings, Totals *totals, Error *error) {
    uint64_t seed = (uint64_t)settings->run.seed;
    LakeCatalogue catalogue;
    LakeReader *reader = NULL;
    Masker *masker = NULL;
    double start = cpu_seconds();
    Status status = lake_catalogue_scan(&settings->lakes, seed, (Stop){0}, &catalogue, error);
    totals->scan_s = cpu_seconds() - start;
    if (status == PCCTP_OK)
        status = lake_reader_open(&settings->lakes, seed, &reader, error);
    if (status == PCCTP_OK)
        status = masker_open(&settings->imagery, &settings->simulator, &settings->mask, (Stop){0},
                             &masker, error);
    for (int i = 0; status == PCCTP_OK && i < catalogue.entries.count; i++)
        status = mask_lake(reader, masker, &catalogue.entries.items[i], seed, totals, error);
    masker_close(masker);
    lake_reader_close(reader);
    lake_catalogue_free(&catalogue);
    return status;
}

static Status configure(Settings *settings, int count, char **assignments, Error *error) {
    const char *data = getenv("PCCTP_TEST_DATA");
    char path[4096];
    snprintf(path, sizeof path, "%s/data/lakes/canada-5190.gpkg", data ? data : "../shared");
    TRY(settings_init(settings, error));
    TRY(settings_set(settings, "lakes.path", path, error));
    for (int i = 0; i < count; i++) {
        char *value = assignments[i], *name = strsep(&value, "=");
        TRY(settings_set(settings, name, value ? value : "", error));
    }
    return PCCTP_OK;
}

int main(int argc, char **argv) {
    Settings settings;
    Totals totals = {0};
    Error error;
    Status status = configure(&settings, argc - 1, argv + 1, &error);
    if (status == PCCTP_OK)
        status = mask_all(&settings, &totals, &error);
    settings_free(&settings);
    if (status != PCCTP_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    int lakes = totals.made + totals.left_out;
    printf("%d masks of %.0f million pixels, %d lakes left out; %.1f scenes used a lake, %d in all "
           "without a mixture\n",
           totals.made, totals.pixels / 1e6, totals.left_out, (double)totals.scenes_used / lakes,
           totals.scenes_without_fit);
    printf("CPU: listing %.2f s, loading %.2f s, masking %.2f s; %.2f ms a lake, the slowest %.0f "
           "ms; peak memory %.0f MiB\n",
           totals.scan_s, totals.load_s, totals.mask_s,
           1e3 * (totals.load_s + totals.mask_s) / lakes, 1e3 * totals.slowest_s,
           peak_memory_mib());
    return 0;
}
