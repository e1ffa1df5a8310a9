#include "imagery/band_files.h"

#include <stdio.h>
#include <string.h>

#include "imagery/network.h"

/* No reflectance is as low as the second, but fill values such as -9999 are. */
enum { SATURATED = 65535, LEAST_VALUE = -2000 };

/* With the offset, a value this low would be a reflectance of -0.03, which hardly occurs. Without
 * it, water in the near infrared and plants in green are nearly always lower. */
enum { TOO_DARK_FOR_OFFSET = 700 };
static const double least_dark_share = 0.005;

/* Floating-point files hold either reflectances or Sentinel-2's whole numbers. */
static const float most_reflectance = 10;

typedef struct {
    const LakeWindow *window;
    BandRequest request;
    float *values; /* one for each of the window's pixels */
} BandRead;

/* Brings values to Sentinel-2's scale. A declared scale that is not Sentinel-2's own is applied
 * here with its offset; Sentinel-2's offset is not, as files are often wrong about it. */
static void rescale(GDALRasterBandH band, float *values, int count) {
    double scale = GDALGetRasterScale(band, NULL), offset = GDALGetRasterOffset(band, NULL);
    if (!scale_is_foreign(scale)) {
        int large = 0, small = 0;
        for (int i = 0; i < count; i++) {
            large += values[i] > most_reflectance;
            small += values[i] <= most_reflectance && values[i] != 0;
        }
        if (!GDALDataTypeIsFloating(GDALGetRasterDataType(band)) || large >= small)
            return;
        scale = 1;
        offset = 0;
    }
    for (int i = 0; i < count; i++)
        values[i] = (float)((values[i] * scale + offset) * REFLECTANCE_SCALE);
}

static Status sample_band(GDALDatasetH raster, void *context, Error *error) {
    BandRead *read = context;
    const LakeWindow *window = read->window;
    float *whole = NEW(float, window->grid.width * window->grid.height);
    if (!whole)
        return FAIL_NO_MEMORY(error);
    Status status = raster_sample(raster, read->request, &window->grid, whole, error);
    for (int i = 0; i < window->count; i++) {
        float value = whole[window->pixels[i]];
        read->values[i] = value >= LEAST_VALUE && value < SATURATED ? value : NAN;
    }
    free(whole);
    if (status == PCCTP_OK && !read->request.classes)
        rescale(GDALGetRasterBand(raster, read->request.band), read->values, window->count);
    return status;
}

static Status read_band(const SceneSource *source, const SceneQuery *query, const Scene *scene,
                        Band band, float *values, Error *error) {
    BandFile file = scene->bands[band];
    BandRead read = {
        query->window, {file.number, band == BAND_SCL, scene->zero_is_no_data ? 0 : NAN}, values};
    return with_raster(source->options, query->stop, file.path, sample_band, &read, error);
}

Status band_files_read_classes(SceneSource *source, const SceneQuery *query, const Scene *scene,
                               ScenePixels *pixels, Error *error) {
    int count = query->window->count, foreign = 0;
    if (!scene->bands[BAND_SCL].path) {
        memset(pixels->classes, SCL_UNCLASSIFIED, (size_t)count);
        return PCCTP_OK;
    }
    float *values = NEW(float, count);
    if (!values)
        return FAIL_NO_MEMORY(error);
    Status status = read_band(source, query, scene, BAND_SCL, values, error);
    for (int i = 0; i < count; i++) {
        bool is_class = values[i] >= 0 && values[i] <= SCL_CLASSES - 1;
        pixels->classes[i] = is_class ? (uint8_t)lrintf(values[i]) : SCL_NO_DATA;
        foreign += values[i] >= SCL_CLASSES && values[i] != UINT8_MAX;
    }
    free(values);
    if (status == PCCTP_OK && 2 * foreign > count)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "band %d of %s holds values above 11, so it is not SCL (imagery.scl_band)",
                    scene->bands[BAND_SCL].number, scene->bands[BAND_SCL].path);
    return status;
}

static OffsetClaim claim_after_override(const Scene *scene, const ImageryOptions *options,
                                        const char **evidence) {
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
        float telling = darker == 0 ? brighter : darker; /* a zero may mean no data */
        valued += telling != 0;
        dark += telling != 0 && telling < TOO_DARK_FOR_OFFSET;
    }
    return dark > least_dark_share * valued;
}

static bool decide_offset(const Scene *scene, const ImageryOptions *options, const float *green,
                          const float *nir, int count, ScenePixels *pixels) {
    const char *evidence, *finding = "";
    OffsetClaim claim = claim_after_override(scene, options, &evidence);
    bool present = claim == OFFSET_PRESENT;
    if (claim == OFFSET_IN_DOUBT) {
        present = !too_dark_for_offset(green, nir, pixels->classes, count);
        finding = present ? "; no pixels are dark enough to lack it"
                          : "; the pixels are too dark to carry it";
    }
    snprintf(pixels->offset, sizeof pixels->offset, "%s: %s%s", present ? "removed" : "absent",
             evidence, finding);
    return present;
}

static int16_t to_value(float value, int offset) {
    return (int16_t)lrintf(fminf(fmaxf(value - (float)offset, -INT16_MAX), INT16_MAX));
}

static void convert(const Scene *scene, const float *green, const float *nir, bool has_offset,
                    int count, ScenePixels *pixels) {
    int offsets[2] = {0};
    for (int band = BAND_GREEN; has_offset && band <= BAND_NIR; band++)
        offsets[band] = scene->offsets[band] ? scene->offsets[band] : OFFSET;
    for (int i = 0; i < count; i++) {
        /* Without the offset, one band can truly be 0 over dark water. */
        int zeros = (green[i] == 0) + (nir[i] == 0);
        bool valued = isfinite(green[i] + nir[i]) && zeros < (has_offset ? 1 : 2);
        pixels->green[i] = valued ? to_value(green[i], offsets[BAND_GREEN]) : 0;
        pixels->nir[i] = valued ? to_value(nir[i], offsets[BAND_NIR]) : 0;
        if (!valued)
            pixels->classes[i] = SCL_NO_DATA;
    }
}

Status band_files_read_bands(SceneSource *source, const SceneQuery *query, const Scene *scene,
                             ScenePixels *pixels, Error *error) {
    int count = query->window->count;
    float *green = NEW(float, 2 * (size_t)count);
    if (!green)
        return FAIL_NO_MEMORY(error);
    float *nir = green + count;
    Status status = read_band(source, query, scene, BAND_GREEN, green, error);
    if (status == PCCTP_OK)
        status = read_band(source, query, scene, BAND_NIR, nir, error);
    if (status == PCCTP_OK)
        convert(scene, green, nir, decide_offset(scene, source->options, green, nir, count, pixels),
                count, pixels);
    free(green);
    return status;
}
