/* What is read from the names of files and bands: products, bands and dates. */
#include "fuzz/fuzz.h"
#include "imagery/band_names.h"
#include "imagery/scene.h"

static void read_bands(const char *name, Naming naming) {
    int band = band_named_in(name, naming);
    insist(band >= 0 && band <= NAMES_NO_BAND);
    int count = bands_listed_in(name, naming, 0, &band);
    insist(count == 0 || bands_listed_in(name, naming, count - 1, &band) == count);
    Text key = {0};
    scene_key_of(name, naming, &key);
    text_free(&key);
}

static void read_dates(const char *name, double count) {
    Moment moment, again;
    char date[DATE_SIZE];
    if (moment_find(name, &moment) || moment_from_count(count, name, &moment)) {
        moment_format_date(moment, date);
        insist(moment_find(date, &again) && again.day == moment.day);
    }
    Error error = {0};
    Period period;
    accepted(period_parse(name, &period, &error), &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0};
    text_add_bytes(&text, data, size);
    const char *name = text_string(&text);
    ImageryOptions options = {.green_band = size % 3 ? "" : "g", .nir_band = "", .scl_band = ""};
    ProductKind product = product_named_in(name, size % 2);
    read_bands(name, (Naming){product == PRODUCTS ? PRODUCT_SENTINEL_2 : product, &options});
    read_dates(name, 400.5 * (double)size);
    scene_learn_from_name(&(Scene){0}, name);
    text_free(&text);
    return 0;
}
