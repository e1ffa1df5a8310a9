#include "water/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(MaskOptions, name)

static const Option options[] = {
    {FIELD(pixel_m), OPTION_REAL, "10", 1, 100, .help = "Side of a pixel of the mask."},
};

const OptionSection mask_section = {"mask", options, COUNT_OF(options)};
