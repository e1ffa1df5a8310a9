#include "imagery/reflectance.h"

#include <stdio.h>
#include <string.h>

/* With the offset, a value this low would be a reflectance of -0.03, which hardly occurs. Without
 * it, water in the near infrared and plants in green are nearly always lower. */
enum { TOO_DARK_FOR_OFFSET = 700 };
static const double least_dark_share = 0.005;

/* How far from the end of the data a band's values of 1 are taken for the swath's edge. */
enum { EDGE_PIXELS = 12 };

/* Sentinel-2 has 0 outside the swath and 1 along its edge. Without the offset, dark water can have
 * either too, though hardly in both bands. */
static bool may_be_fill(float value) {
    return value > -0.5F && value < 1.5F;
}

static bool is_one(float value) {
    return value > 0.5F && value < 1.5F;
}

static OffsetClaim claim_after_override(const Scene *scene, const ImageryOptions *options,
                                        const char **evidence) {
    if (!known_products[scene->product].sensor->may_carry_offset) {
        *evidence = "only Sentinel-2 has one";
        return OFFSET_ABSENT;
    }
    *evidence = options->offset == OFFSET_AUTO ? scene->offset_evidence : "imagery.offset says so";
    if (options->offset == OFFSET_AUTO)
        return scene->offset;
    return options->offset == OFFSET_ALWAYS_PRESENT ? OFFSET_PRESENT : OFFSET_ABSENT;
}

void offset_describe(const Scene *scene, const ImageryOptions *options, Text *out) {
    const char *const words[] = {"absent", "present", "the pixels will decide"};
    const char *evidence;
    OffsetClaim claim = claim_after_override(scene, options, &evidence);
    text_format(out, "%s: %s", words[claim], evidence);
}

static bool too_dark_for_offset(const float *green, const float *nir, const uint8_t *classes,
                                int count) {
    int dark = 0, valued = 0;
    for (int i = 0; i < count; i++) {
        if (classes[i] == SCL_NO_DATA || isnan(green[i] + nir[i]))
            continue;
        float darker = fminf(green[i], nir[i]), brighter = fmaxf(green[i], nir[i]);
        float telling = may_be_fill(darker) ? brighter : darker;
        valued += !may_be_fill(telling);
        dark += !may_be_fill(telling) && telling < TOO_DARK_FOR_OFFSET;
    }
    return dark > least_dark_share * valued;
}

static bool decide_offset(const Scene *scene, const ImageryOptions *options, Scale scale,
                          const RawBand bands[2], int count, ScenePixels *pixels) {
    const char *evidence, *finding = "";
    OffsetClaim claim = claim_after_override(scene, options, &evidence);
    bool present = claim == OFFSET_PRESENT;
    if (claim == OFFSET_IN_DOUBT && scale.zero != 0) {
        evidence = "the scale has its own";
    } else if (claim == OFFSET_IN_DOUBT) {
        present = !too_dark_for_offset(bands[BAND_GREEN].values, bands[BAND_NIR].values,
                                       pixels->classes, count);
        finding = present ? "; no pixels are dark enough to lack it"
                          : "; the pixels are too dark to carry it";
    }
    snprintf(pixels->offset, sizeof pixels->offset, "%s: %s%s", present ? "removed" : "absent",
             evidence, finding);
    return present;
}

static void rescale(float *values, int count, Scale scale) {
    if (scale.unit == REFLECTANCE_SCALE && scale.zero == 0)
        return;
    double gain = REFLECTANCE_SCALE / scale.unit;
    for (int i = 0; i < count; i++)
        values[i] = (float)((values[i] - scale.zero) * gain);
}

static int16_t to_value(float value) {
    return (int16_t)lrintf(value < INT16_MAX ? value : INT16_MAX);
}

/* Returns how many pixels with data have a 1 in one band. */
static int convert(const Scene *scene, const RawBand bands[2], bool has_offset, int count,
                   ScenePixels *pixels) {
    /* What 0 and 1 become once an offset is off, here or before the file was written. */
    const float most_fill = 1.5F - OFFSET;
    float offsets[2] = {0};
    int ones = 0;
    for (int band = BAND_GREEN; has_offset && band <= BAND_NIR; band++)
        offsets[band] = (float)(scene->offsets[band] ? scene->offsets[band] : OFFSET);
    for (int i = 0; i < count; i++) {
        float green = bands[BAND_GREEN].values[i], nir = bands[BAND_NIR].values[i];
        bool is_fill = has_offset ? may_be_fill(green) || may_be_fill(nir)
                                  : may_be_fill(green) && green == nir;
        bool has_one = is_one(green) || is_one(nir);
        green -= offsets[BAND_GREEN];
        nir -= offsets[BAND_NIR];
        bool valued = !is_fill && green > most_fill && nir > most_fill;
        pixels->green[i] = valued ? to_value(green) : 0;
        pixels->nir[i] = valued ? to_value(nir) : 0;
        ones += valued && has_one;
        if (!valued)
            pixels->classes[i] = SCL_NO_DATA;
    }
    return ones;
}

static int count_neighbours(const uint8_t *steps, int pixel, int width, int step) {
    int column = pixel % width;
    return (steps[pixel - width] == step) + (steps[pixel + width] == step) +
           (column > 0 && steps[pixel - 1] == step) +
           (column + 1 < width && steps[pixel + 1] == step);
}

/* The bands end at slightly different places, so one can be 1 where the other is still sound. Only
 * its nearness to the end of the data tells that from dark water. A stray pixel without data is no
 * such end. */
static Status trim_swath_edge(const LakeWindow *window, const RawBand bands[2], uint8_t *classes,
                              Error *error) {
    int width = window->grid.width;
    size_t size = (size_t)width * (size_t)(window->grid.height + 2);
    uint8_t *padded = NEW(uint8_t, 2 * size);
    if (!padded)
        return FAIL_NO_MEMORY(error);
    /* Each has a spare row above and below. `steps` is 1 beyond the end, and counts from there. */
    uint8_t *gaps = padded + width, *steps = gaps + size;
    for (int i = 0; i < window->count; i++)
        gaps[window->pixels[i]] = classes[i] == SCL_NO_DATA;
    for (int i = 0; i < window->count; i++)
        steps[window->pixels[i]] =
            classes[i] == SCL_NO_DATA && count_neighbours(gaps, window->pixels[i], width, 1) >= 2;
    for (int step = 1, trimmed = 1; step <= EDGE_PIXELS && trimmed > 0; step++) {
        trimmed = 0;
        for (int i = 0; i < window->count; i++) {
            if (classes[i] == SCL_NO_DATA ||
                !(is_one(bands[BAND_GREEN].values[i]) || is_one(bands[BAND_NIR].values[i])) ||
                count_neighbours(steps, window->pixels[i], width, step) == 0)
                continue;
            steps[window->pixels[i]] = (uint8_t)(step + 1);
            classes[i] = SCL_NO_DATA;
            trimmed++;
        }
    }
    free(padded);
    return PCCTP_OK;
}

/* Even cloud differs between them, and varies. */
static bool are_one_band(const RawBand bands[2], int count) {
    float first = NAN;
    bool varies = false;
    for (int i = 0; i < count; i++) {
        float green = bands[BAND_GREEN].values[i], nir = bands[BAND_NIR].values[i];
        if (isnan(green + nir))
            continue;
        if (green != nir)
            return false;
        first = isnan(first) && green > 1 ? green : first;
        varies |= green > 1 && green != first;
    }
    return varies;
}

/* Cloud, haze, snow and ice are bright, and about as bright in both bands. What is only one of
 * these comes of a wrong scale or wrong bands, yet would be dropped as cloud. */
static const char *find_doubt(const ScenePixels *pixels, int count) {
    enum { SAMPLES = 1000, BRIGHT = 3000, DARK = 1000 };
    int valued = 0, bright_green = 0, dark_grey = 0;
    for (int i = 0; i < count; i += count / SAMPLES + 1) {
        int green = pixels->green[i], nir = pixels->nir[i];
        if (pixels->classes[i] == SCL_NO_DATA)
            continue;
        valued++;
        bright_green += green >= BRIGHT && 3 * nir < green;
        dark_grey += green < DARK && 10 * abs(green - nir) < green + nir;
    }
    if (6 * bright_green > valued)
        return "far brighter in green than in near infrared; check imagery.scale, green_band and "
               "nir_band";
    return 2 * dark_grey > valued
               ? "dark, and alike in both bands; check imagery.green_band and nir_band"
               : NULL;
}

Status reflectance_convert(const Scene *scene, const ImageryOptions *options,
                           const LakeWindow *window, const RawBand bands[2], ScenePixels *pixels,
                           Error *error) {
    int count = window->count;
    ScaleVerdict verdicts[2];
    scale_judge(scene, options, bands, count, verdicts);
    scale_describe(verdicts, pixels->scale, sizeof pixels->scale);
    if (verdicts[BAND_GREEN].scale.unit == 0 || verdicts[BAND_NIR].scale.unit == 0)
        pixels->problem = "its values fit no known scale of reflectance; set imagery.scale";
    else if (are_one_band(bands, count))
        pixels->problem = "its green and near-infrared bands hold the same values";
    if (pixels->problem) {
        memset(pixels->classes, SCL_NO_DATA, (size_t)count);
        return PCCTP_OK;
    }
    for (int band = BAND_GREEN; band <= BAND_NIR; band++)
        rescale(bands[band].values, count, verdicts[band].scale);
    bool has_offset =
        decide_offset(scene, options, verdicts[BAND_GREEN].scale, bands, count, pixels);
    if (convert(scene, bands, has_offset, count, pixels) > 0)
        TRY(trim_swath_edge(window, bands, pixels->classes, error));
    pixels->doubt = scene->origin == ORIGIN_PROVIDER ? NULL : find_doubt(pixels, count);
    return PCCTP_OK;
}
