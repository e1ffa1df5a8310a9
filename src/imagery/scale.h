/* Which value stands for a reflectance of 1 in a scene's files, told from the evidence. */
#pragma once

#include "imagery/options.h"
#include "imagery/scene.h"

/* One band over a lake, as its file holds it. */
typedef struct {
    float *values; /* NaN for no data */
    bool is_floating;
    double declared_scale, declared_offset; /* as GDAL gives them */
} RawBand;

typedef struct {
    Scale scale; /* its unit is 0 if none fits */
    const char *evidence;
} ScaleVerdict;

/* Reads imagery.scale; auto has a unit of 0. */
Status scale_parse(const char *text, Scale *scale, Error *error);

/* Judges green and near infrared, each of `count` values. */
void scale_judge(const Scene *scene, const ImageryOptions *options, const RawBand bands[2],
                 int count, ScaleVerdict verdicts[2]);

/* "10000: the evidence", with both bands' if they differ. */
void scale_describe(const ScaleVerdict verdicts[2], char *text, size_t size);
