#include "imagery/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(ImageryOptions, name)

static const Option options[] = {
    {FIELD(path), OPTION_LIST, "", .help = "Files or folders of scenes."},
};

const OptionSection imagery_section = {"imagery", options, COUNT_OF(options)};
