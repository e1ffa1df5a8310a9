#include "imagery/product.h"

#include "imagery/words.h"

static uint8_t class_of_scl(int value) {
    if (value == UINT8_MAX)
        return SCL_NO_DATA;
    return value < SCL_CLASSES ? (uint8_t)value : SCL_CLASSES;
}

static uint8_t class_of_qa_pixel(int value) {
    static const struct {
        int bit;
        uint8_t class;
    } flags[] = {{0, SCL_NO_DATA}, {3, SCL_CLOUD}, {1, SCL_THIN_CLOUD}, {2, SCL_CIRRUS},
                 {4, SCL_SHADOW},  {5, SCL_SNOW},  {7, SCL_WATER}};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
        if (value >> flags[i].bit & 1)
            return flags[i].class;
    return SCL_UNCLASSIFIED;
}

const Sensor sentinel_2 = {
    .scale = {REFLECTANCE_SCALE, 0},
    .may_carry_offset = true,
    .cloud_band = "SCL",
    .cloud_names = "scl",
    .other_names = "b# b## b8a red blue coastal nir08 nir09 swir16 swir22 rededge# tci pvi aot wvp "
                   "visual thumbnail qa60 cldprb snwprb",
    .class_of = class_of_scl,
};

/* Collection 2 Level-2: reflectance is value * 0.0000275 - 0.2. */
const Sensor landsat = {
    .scale = {1 / 2.75e-5, 0.2 / 2.75e-5},
    .cloud_band = "QA_PIXEL",
    .cloud_names = "qa_pixel",
    .other_names = "b# b## red blue coastal swir16 swir22 lwir lwir11 qa_radsat qa_aerosol "
                   "cloud_qa atmos_opacity st_qa trad urad drad atran emis emsd cdist",
    .class_of = class_of_qa_pixel,
};

#define LACKS(kind, green, nir)                                                                    \
    .lacks = {"the " kind " " green " is missing", "the " kind " " nir " is missing",              \
              "the " kind "s " green " and " nir " are missing"},                                  \
    .unnamed = "no band is described as " green " or " nir                                         \
               "; set imagery.green_band, nir_band and scl_band"

#define SENTINEL_2_BANDS                                                                           \
    .sensor = &sentinel_2, .band_names = {"b03 b3 green", "b08 b8 nir"},                           \
    LACKS("10 m band", "B03", "B08")

#define WHICH_LANDSAT                                                                              \
    "Landsat's bands are numbered by satellite, and none is named; set imagery.product"

const Product known_products[PRODUCTS] = {
    [PRODUCT_SENTINEL_2] = {SENTINEL_2_BANDS, .ids = "l2a msil2a s2msi2a s2?2a level_2a",
                            .hints = "boa scl"},
    [PRODUCT_SENTINEL_2_LEVEL_1] = {SENTINEL_2_BANDS, .ids = "l1c msil1c s2msi1c s2?1c level_1c",
                                    .hints = "toa", .refusal = LEVEL_1_PROBLEM},
    [PRODUCT_LANDSAT_4_7] = {&landsat, .ids = "lt04 lt05 le07",
                             .hints = "landsat4 landsat5 landsat7 landsat_4 landsat_5 landsat_7 "
                                      "st_b6 sr_cloud_qa sr_atmos_opacity",
                             .band_names = {"b2 b02 green", "b4 b04 nir nir08"},
                             LACKS("band", "SR_B2", "SR_B4")},
    [PRODUCT_LANDSAT_8_9] = {&landsat, .ids = "lc08 lc09 lo08 lo09",
                             .hints = "landsat8 landsat9 landsat_8 landsat_9 sr_b6 st_b10 "
                                      "qa_aerosol",
                             .band_names = {"b3 b03 green", "b5 b05 nir nir08"},
                             LACKS("band", "SR_B3", "SR_B5")},
    [PRODUCT_LANDSAT] = {&landsat, .hints = "landsat l2sp l2sr sr_b# qa_pixel",
                         .band_names = {"green", "nir nir08"},
                         .lacks = {WHICH_LANDSAT, WHICH_LANDSAT, WHICH_LANDSAT},
                         .unnamed = WHICH_LANDSAT},
    [PRODUCT_LANDSAT_LEVEL_1] = {&landsat, .ids = "l1tp l1gt l1gs",
                                 .refusal = "Landsat Level-1, which is not corrected for the "
                                            "atmosphere; fetch Level-2"},
};

ProductKind product_named_in(const char *text, bool with_hints) {
    /* An id outweighs a hint. Level-2A is made from Level-1C, and may mention it. */
    static const ProductKind precedence[PRODUCTS] = {
        PRODUCT_LANDSAT_LEVEL_1, PRODUCT_LANDSAT_8_9,        PRODUCT_LANDSAT_4_7,
        PRODUCT_SENTINEL_2,      PRODUCT_SENTINEL_2_LEVEL_1, PRODUCT_LANDSAT};
    for (int hinted = 0; hinted <= with_hints; hinted++)
        for (const ProductKind *kind = precedence; kind < precedence + PRODUCTS; kind++)
            if (text_has_any(text,
                             hinted ? known_products[*kind].hints : known_products[*kind].ids))
                return *kind;
    return PRODUCTS;
}
