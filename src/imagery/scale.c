#include "imagery/scale.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* A band is judged by about this many of its pixels. */
enum { SAMPLES = 4000 };

/* Floating-point files hold either reflectances or whole numbers. */
static const float most_reflectance = 10;

/* Land is told from cloud, snow and water by its colour, which no scale changes: its near infrared
 * is at least 4/3 of its green. Its reflectance there is 0.15 to 0.5, so its usual value gives the
 * scale away. These are in the files' own values. */
enum {
    MOST_TINY = 255,           /* land as dark as this is a percentage or a picture */
    LEAST_LAND = 1500,         /* on every known scale; dark water can have any colour */
    LEAST_BROWSER_LAND = 5500, /* 0.08 of 65535 */
    MOST_SENTINEL_LAND = 10000,
    LEAST_LANDSAT = 5500 /* a reflectance of -0.05 */
};

typedef struct {
    int valued, land, tiny_land;
    int above_tiny, below_landsat; /* of the valued */
    int browser_land, bright_land; /* of the land */
    int distinct, stretched;       /* values, and those that 65535/10000 times a whole one gives */
} Census;

Status scale_parse(const char *text, Scale *scale, Error *error) {
    char *end;
    *scale = (Scale){strtod(text, &end), 0};
    if (strcasecmp(text, "landsat") == 0)
        *scale = landsat.scale;
    else if (strcasecmp(text, "auto") != 0 && (*end || !(scale->unit >= 1 && scale->unit <= 1e6)))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "imagery.scale: '%s' is not auto, landsat, or the value of a reflectance of 1, "
                    "such as 10000",
                    text);
    return PCCTP_OK;
}

static bool holds_reflectances(const RawBand *band, int count) {
    int large = 0, small = 0;
    for (int i = 0; band->is_floating && i < count; i++) {
        large += band->values[i] > most_reflectance;
        small += band->values[i] <= most_reflectance && band->values[i] != 0;
    }
    return small > large;
}

static void count_value(float value, uint8_t *seen, Census *census) {
    const double step = (double)BROWSER_SCALE / REFLECTANCE_SCALE;
    int whole = (int)value;
    if (whole < 0 || whole > UINT16_MAX || seen[whole / 8] >> whole % 8 & 1)
        return;
    seen[whole / 8] |= (uint8_t)(1 << whole % 8);
    census->distinct++;
    census->stretched += fabs(value - step * round(value / step)) < 1;
}

static Census take_census(const RawBand bands[2], int count) {
    Census census = {0};
    uint8_t seen[(UINT16_MAX + 1) / 8] = {0};
    for (int i = 0; i < count; i += count / SAMPLES + 1) {
        float green = bands[BAND_GREEN].values[i], nir = bands[BAND_NIR].values[i];
        if (!(green > 1 && nir > 0))
            continue;
        bool is_land = 3 * nir >= 4 * green && nir >= LEAST_LAND;
        census.valued++;
        census.above_tiny += fmaxf(green, nir) > MOST_TINY;
        census.below_landsat += fminf(green, nir) < LEAST_LANDSAT;
        census.tiny_land += nir >= 2 * green && nir <= MOST_TINY;
        census.land += is_land;
        census.browser_land += is_land && nir >= LEAST_BROWSER_LAND;
        census.bright_land += is_land && nir > MOST_SENTINEL_LAND;
        count_value(green, seen, &census);
        count_value(nir, seen, &census);
    }
    return census;
}

static ScaleVerdict judge_whole_numbers(const Scene *scene, const RawBand bands[2], int count) {
    const Scale browser = {BROWSER_SCALE, 0};
    if (scene->origin == ORIGIN_PROVIDER)
        return (ScaleVerdict){sentinel_2.scale, "the product's own"};
    Census census = take_census(bands, count);
    bool has_land = 50 * census.land > census.valued;
    bool fits_landsat = 20 * census.below_landsat <= census.valued;
    if (census.above_tiny == 0 && 5 * census.tiny_land > census.valued)
        return (ScaleVerdict){{0, 0}, "no value is above 255"};
    if (known_products[scene->product].sensor == &landsat && fits_landsat &&
        scene->origin != ORIGIN_BROWSER)
        return (ScaleVerdict){landsat.scale, "the product's own"};
    /* By chance, three values in ten would pass. */
    if (census.distinct >= 30 && 20 * census.stretched >= 19 * census.distinct)
        return (ScaleVerdict){browser, "the values go in steps of 6.55"};
    if (scene->origin == ORIGIN_BROWSER && (!has_land || 2 * census.browser_land > census.land))
        return (ScaleVerdict){browser, "named as a browser's download"};
    if (has_land && 2 * census.bright_land > census.land)
        return fits_landsat
                   ? (ScaleVerdict){landsat.scale, "land is above 10000, and all above 5500"}
                   : (ScaleVerdict){browser, "land is above 10000"};
    return (ScaleVerdict){sentinel_2.scale,
                          has_land ? "the land's values fit" : "assumed, with no land to judge by"};
}

/* A declared scale that is not Sentinel-2's own is taken with its offset. Sentinel-2's offset is
 * not, as files are often wrong about it. Exports also keep the tag after applying it. */
static ScaleVerdict judge_band(const RawBand *band, int count) {
    double gain = band->declared_scale;
    if ((gain == 1 || gain < 1e-3) && holds_reflectances(band, count))
        return (ScaleVerdict){{1, 0}, "the values are fractions"};
    if (scale_is_foreign(gain) && gain > 0)
        return (ScaleVerdict){{1 / gain, -band->declared_offset / gain}, "the file declares it"};
    return (ScaleVerdict){0};
}

void scale_judge(const Scene *scene, const ImageryOptions *options, const RawBand bands[2],
                 int count, ScaleVerdict verdicts[2]) {
    ScaleVerdict shared = {0};
    bool is_set =
        scale_parse(options->scale, &shared.scale, NULL) == PCCTP_OK && shared.scale.unit > 0;
    if (is_set)
        shared.evidence = "imagery.scale says so";
    for (int band = BAND_GREEN; band <= BAND_NIR; band++) {
        verdicts[band] = is_set ? shared : judge_band(&bands[band], count);
        if (verdicts[band].evidence)
            continue;
        if (!shared.evidence)
            shared = judge_whole_numbers(scene, bands, count);
        verdicts[band] = shared;
    }
}

static void describe(ScaleVerdict verdict, char *text, size_t size) {
    Scale scale = verdict.scale;
    if (scale.unit == 0)
        snprintf(text, size, "unknown: %s", verdict.evidence);
    else if (fabs(scale.unit - landsat.scale.unit) + fabs(scale.zero - landsat.scale.zero) < 0.1)
        snprintf(text, size, "landsat: %s", verdict.evidence);
    else if (scale.zero == 0)
        snprintf(text, size, "%g: %s", scale.unit, verdict.evidence);
    else
        snprintf(text, size, "%g from %g: %s", scale.unit, scale.zero, verdict.evidence);
}

void scale_describe(const ScaleVerdict verdicts[2], char *text, size_t size) {
    char green[80], nir[80];
    describe(verdicts[BAND_GREEN], green, sizeof green);
    describe(verdicts[BAND_NIR], nir, sizeof nir);
    bool same = strcmp(green, nir) == 0;
    snprintf(text, size, "%s%s%s", green, same ? "" : "; near infrared ", same ? "" : nir);
}
