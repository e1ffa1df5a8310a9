/* A run's figures/ folder: the scripts of analysis/, their data, and the pictures. */
#pragma once

#include "base/own_files.h"
#include "base/resource.h"
#include "pipeline/report/study.h"

/* The script that tells the others the planners' names. */
#define RUN_SCRIPT "figures/run.gp"
#define RUN_SCRIPT_HEADING "# What the figures need to know of the run.\n"

enum { FIGURE_COUNT = 5, FIGURE_FORMATS = 3, LARGEST_FIGURE_BYTES = 256 << 20 };

/* How many of SVG, PNG and PDF, in that order, the options ask for. */
int figures_format_count(const ReportOptions *options);

/* Names within the run's folder, or NULL when memory runs out. */
const char *figures_picture_name(int figure, int format, Arena *arena);
const char *figures_script_name(const Resource *script, Arena *arena);
bool figures_is_script(const Resource *resource);

Status figures_write_scripts(const Study *study, OwnFiles *files, Error *error);

/* Draws the pictures that the options ask for. `has_svg` tells whether the SVG files are fresh,
 * even after a failure. Without gnuplot it says on stderr what to install, and succeeds. */
Status figures_draw(const ReportOptions *options, OwnFiles *files, bool *has_svg, Error *error);
