/* Each kind of satellite product: how to recognise it, which bands to take, and what their values
 * mean. The readers know formats, and ask here about everything else.
 *
 * Two rules hold for every kind. What a file holds and is not used is named, in Scene.unused or as
 * a scene with a problem. Values that fit no scale, and bands that cannot be what they were taken
 * for, are reported as that and never reach the test for cloud. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* BAND_SCL is whichever band marks cloud. */
typedef enum { BAND_GREEN, BAND_NIR, BAND_SCL, BANDS } Band;

/* Sentinel-2's scene classes (SCL), into which every product's marks are translated. */
enum {
    SCL_NO_DATA = 0,
    SCL_DEFECTIVE = 1,
    SCL_SHADOW = 3,
    SCL_VEGETATION = 4,
    SCL_WATER = 6,
    SCL_UNCLASSIFIED = 7,
    SCL_THIN_CLOUD = 8,
    SCL_CLOUD = 9,
    SCL_CIRRUS = 10,
    SCL_SNOW = 11,
    SCL_CLASSES = 12
};

/* The first three are the choices of imagery.product, in its order. */
typedef enum {
    PRODUCT_SENTINEL_2, /* also whatever names no product */
    PRODUCT_LANDSAT_4_7,
    PRODUCT_LANDSAT_8_9,
    PRODUCT_LANDSAT, /* of a satellite that is not named */
    PRODUCT_LANDSAT_LEVEL_1,
    PRODUCT_SENTINEL_2_LEVEL_1,
    PRODUCTS
} ProductKind;

/* Reflectance is (value - zero) / unit. */
typedef struct {
    double unit, zero;
} Scale;

/* Sentinel-2's unit, to which all values are brought. */
enum { REFLECTANCE_SCALE = 10000 };

/* The Copernicus and EO browsers' 16-bit downloads, and how their names end: B03_(Raw). */
enum { BROWSER_SCALE = 65535 };
#define BROWSER_NAMES "b##__raw b##_raw"

/* What a family of products shares. Lists of names are as word_take_any reads them. */
typedef struct {
    Scale scale;             /* of its whole numbers */
    bool may_carry_offset;   /* Sentinel-2's +1000 */
    const char *cloud_band;  /* as its users call it */
    const char *cloud_names; /* of that band */
    const char *other_names; /* of bands that are not needed */
    /* The SCL class for a value of the cloud band; SCL_CLASSES if that band cannot hold it. */
    uint8_t (*class_of)(int value);
} Sensor;

typedef struct {
    const Sensor *sensor;
    const char *ids;   /* words that identify it even in a folder's name */
    const char *hints; /* words that do so only in a file's own name, bands and tags */
    const char *band_names[2];
    const char *lacks[3]; /* what to say of a scene without green, near infrared, or both */
    const char *unnamed;  /* what to say of a file in which no band is recognised */
    const char *refusal;  /* why it is never used, or NULL */
} Product;

extern const Product known_products[PRODUCTS];
extern const Sensor sentinel_2, landsat;

#define LEVEL_1_PROBLEM "Level-1C, which is not corrected for the atmosphere; fetch Level-2A"

/* The product that the text names, or PRODUCTS. */
ProductKind product_named_in(const char *text, bool with_hints);
