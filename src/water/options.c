#include "water/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(MaskOptions, name)

static const Option options[] = {
    {FIELD(pixel_m), OPTION_REAL, "10", 1, 100, .help = "Side of a pixel of the mask."},
    {FIELD(margin_m), OPTION_REAL, "200", 0, 5000,
     .help = "Margin of the mask around the outline's bounding box; never less than the band."},
    {FIELD(band_m), OPTION_REAL, "180", 0, 5000,
     .help = "Water is looked for inside the outline and this far outside it."},
    {FIELD(unseen_classes), OPTION_INT_LIST, "0, 1, 3, 8, 9, 10, 11", 0, 11,
     .help = "SCL classes under which a pixel counts as unseen."},
    {FIELD(white_reflectance), OPTION_REAL, "0.3", 0.05, 4,
     .help = "A white pixel this bright is cloud or ice, whatever SCL says; 4 turns the test off."},
    {FIELD(max_cloud), OPTION_REAL, "0.2", 0, 1,
     .help = "A pass is dropped if more than this share of the lake and its band is hidden."},
    {FIELD(threshold), OPTION_CHOICE, "mixture", .choices = "mixture|fixed",
     .help = "How water is told from land: by a Gaussian mixture for each pass, or at fixed_ndwi."},
    {FIELD(fixed_ndwi), OPTION_REAL, "0", -0.9, 0.9,
     .help = "NDWI at which water starts, where the mixture is not used or finds no shore."},
    {FIELD(scale), OPTION_CHOICE, "auto", .choices = "auto|fraction|percent",
     .help = "Whether a ready-made probability raster runs to 1 or to 100."},
};

const OptionSection mask_section = {"mask", options, COUNT_OF(options)};
