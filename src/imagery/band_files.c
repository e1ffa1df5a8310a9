#include "imagery/band_files.h"

#include <string.h>

#include "imagery/network.h"
#include "imagery/reflectance.h"

/* No reflectance is as low as the second, but fill values such as -9999 are. */
enum { SATURATED = 65535, LEAST_VALUE = -2000 };

typedef struct {
    const LakeWindow *window;
    BandRequest request;
    RawBand *band; /* with a value for each of the window's pixels */
} BandRead;

static Status sample_band(GDALDatasetH raster, void *context, Error *error) {
    BandRead *read = context;
    const LakeWindow *window = read->window;
    float *whole = NEW(float, window->grid.width * window->grid.height);
    if (!whole)
        return FAIL_NO_MEMORY(error);
    Status status = raster_sample(raster, read->request, &window->grid, whole, error);
    for (int i = 0; i < window->count; i++) {
        float value = whole[window->pixels[i]];
        read->band->values[i] = value >= LEAST_VALUE && value < SATURATED ? value : NAN;
    }
    free(whole);
    TRY(status);
    GDALRasterBandH band = GDALGetRasterBand(raster, read->request.band);
    read->band->is_floating = GDALDataTypeIsFloating(GDALGetRasterDataType(band));
    read->band->declared_scale = GDALGetRasterScale(band, NULL);
    read->band->declared_offset = GDALGetRasterOffset(band, NULL);
    return PCCTP_OK;
}

static Status read_band(const SceneSource *source, const SceneQuery *query, const Scene *scene,
                        BandFile file, bool classes, RawBand *band, Error *error) {
    BandRead read = {
        query->window,
        {.band = file.number, .classes = classes, .no_data = scene->zero_is_no_data ? 0 : NAN},
        band};
    return with_raster(source->options, query->stop, file.path, sample_band, &read, error);
}

static Status translate_classes(const Scene *scene, const float *values, int count,
                                ScenePixels *pixels, Error *error) {
    const Sensor *sensor = known_products[scene->product].sensor;
    int foreign = 0, valued = 0, defective = 0;
    for (int i = 0, last = -1, translated = SCL_NO_DATA; i < count; i++) {
        int value = values[i] >= 0 ? (int)(values[i] + 0.5F) : -1;
        if (value != last)
            translated = value < 0 ? SCL_NO_DATA : sensor->class_of(value);
        last = value;
        pixels->classes[i] = translated == SCL_CLASSES ? SCL_NO_DATA : (uint8_t)translated;
        foreign += translated == SCL_CLASSES;
        valued += translated != SCL_NO_DATA;
        defective += translated == SCL_DEFECTIVE;
    }
    if (2 * foreign > count)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "band %d of %s holds values above 11, so it is not SCL (imagery.scl_band)",
                    scene->bands[BAND_SCL].number, scene->bands[BAND_SCL].path);
    if (defective > 0 && defective == valued) {
        pixels->problem = "its SCL holds only 0 and 1, as a mask does (imagery.scl_band)";
        memset(pixels->classes, SCL_NO_DATA, (size_t)count);
    }
    return PCCTP_OK;
}

Status band_files_read_classes(SceneSource *source, const SceneQuery *query, const Scene *scene,
                               ScenePixels *pixels, Error *error) {
    int count = query->window->count;
    pixels->problem = NULL;
    if (!scene->bands[BAND_SCL].path) {
        memset(pixels->classes, SCL_UNCLASSIFIED, (size_t)count);
        return PCCTP_OK;
    }
    RawBand band = {.values = NEW(float, count)};
    if (!band.values)
        return FAIL_NO_MEMORY(error);
    Status status = read_band(source, query, scene, scene->bands[BAND_SCL], true, &band, error);
    if (status == PCCTP_OK)
        status = translate_classes(scene, band.values, count, pixels, error);
    free(band.values);
    return status;
}

static Status read_raw_bands(const SceneSource *source, const SceneQuery *query, const Scene *scene,
                             RawBand bands[2], RawBand *mask, Error *error) {
    for (int band = BAND_GREEN; band <= BAND_NIR; band++)
        TRY(read_band(source, query, scene, scene->bands[band], false, &bands[band], error));
    if (!scene->data_mask.path)
        return PCCTP_OK;
    TRY(read_band(source, query, scene, scene->data_mask, true, mask, error));
    for (int i = 0; i < query->window->count; i++)
        if (mask->values[i] == 0)
            bands[BAND_GREEN].values[i] = bands[BAND_NIR].values[i] = NAN;
    return PCCTP_OK;
}

Status band_files_read_bands(SceneSource *source, const SceneQuery *query, const Scene *scene,
                             ScenePixels *pixels, Error *error) {
    size_t count = (size_t)query->window->count;
    float *values = NEW(float, (scene->data_mask.path ? 3 : 2) * count);
    if (!values)
        return FAIL_NO_MEMORY(error);
    RawBand bands[] = {{.values = values}, {.values = values + count}};
    RawBand mask = {.values = values + 2 * count};
    Status status = read_raw_bands(source, query, scene, bands, &mask, error);
    if (status == PCCTP_OK)
        status = reflectance_convert(scene, source->options, query->window, bands, pixels, error);
    free(values);
    return status;
}
