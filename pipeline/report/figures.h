/* A run's figures/ folder: the scripts of analysis/, their data, and the pictures. */
#pragma once

#include "base/own_files.h"
#include "base/resource.h"
#include "pipeline/report/gnuplot.h"
#include "pipeline/report/study.h"

/* The script that tells the others the planners' names. */
#define RUN_SCRIPT "figures/run.gp"
#define RUN_SCRIPT_HEADING "# What the figures need to know of the run.\n"

enum { FIGURE_FORMATS = 3, LONGEST_LEGEND_NAME = 60, LARGEST_FIGURE_BYTES = 256 << 20 };

/* Figures go by the names of their scripts, without ".gp". */
extern const StringList run_figures;

/* How many of SVG, PNG and PDF, in that order, the options ask for. */
int figures_format_count(const ReportOptions *options);

/* Names within the run's folder, or NULL when memory runs out. */
const char *figures_picture_name(const char *figure, int format, Arena *arena);
const char *figures_script_name(const Resource *script, Arena *arena);

/* Whether it is one of those figures' scripts, or a part that any of them may load. */
bool figures_is_script(StringList figures, const Resource *resource);

/* Appends a user's text as a gnuplot string, of which only the last `most_bytes` are shown. */
void figures_add_label(Text *script, const char *text, size_t most_bytes);

void figures_describe_run(const Study *study, Text *run_script);
Status figures_write_scripts(StringList figures, const Text *run_script, OwnFiles *files,
                             Error *error);

/* One gnuplot for each format draws all the figures, under temporary names, while the caller goes
 * on with other work. */
typedef struct {
    StringList figures;
    OwnFiles *files;
    const char *folder;
    Text suffix; /* of the temporary names */
    Gnuplot children[FIGURE_FORMATS];
    Arena strings;
    bool is_installed;
    Status status; /* of the first failure */
    Error error;
} Drawing;

/* Starts on the pictures that the options ask for. figures_finish must follow. */
void figures_start(StringList figures, const ReportOptions *options, OwnFiles *files,
                   Drawing *drawing);

/* Whether the SVG files are fresh. */
bool figures_wait_for_svg(Drawing *drawing);

/* Gives the first failure. Without gnuplot it says on stderr what to install, and succeeds. */
Status figures_finish(Drawing *drawing, Error *error);
