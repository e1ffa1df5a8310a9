#include "pipeline/report/options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(ReportOptions, name)

static const Option options[] = {
    {FIELD(bootstrap_samples), OPTION_INT, "2000", 10, 1e6,
     .help = "Resamples behind each confidence interval."},
};

const OptionSection report_section = {"report", options, COUNT_OF(options)};
