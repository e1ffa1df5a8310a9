#include "pipeline/settings/report_options.h"

#include "base/array.h"

#define FIELD(name) OPTION_FIELD(ReportOptions, name)

static const Option options[] = {
    {FIELD(bootstrap_samples), OPTION_INT, "2000", 10, 1e6, .neutral = true,
     .help = "Resamples behind each confidence interval."},
    {FIELD(figures), OPTION_CHOICE, "all", .choices = "all|svg|none", .neutral = true,
     .help = "Pictures to draw: all is PNG, SVG and PDF. Their scripts and data are always kept."},
    {FIELD(maps), OPTION_INT, "4", 0, 100, .neutral = true,
     .help = "How many of the instances with the largest savings report.html shows as maps."},
};

const OptionSection report_section = {"report", options, COUNT_OF(options)};
