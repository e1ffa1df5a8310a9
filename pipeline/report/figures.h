/* A run's figures/ folder: the scripts of analysis/, their data, and the pictures. */
#pragma once

#include "pipeline/report/study.h"

/* Writes the scripts into `folder`, with run.gp, which tells them the planners' names. A script
 * there that differs is first renamed, so that a user's restyling is neither lost nor run. */
Status figures_write_scripts(const Study *study, const char *folder, Error *error);

/* Draws the pictures that the options ask for. `has_svg` tells whether the SVG files are fresh,
 * even after a failure. Without gnuplot it says on stderr what to install, and succeeds. */
Status figures_draw(const ReportOptions *options, const char *folder, bool *has_svg, Error *error);
