/* report.html: page.html with its {{slots}} filled, as one file that needs no other. */
#pragma once

#include "pipeline/report/study.h"
#include "pipeline/report/table.h"

/* `figure_folder` holds the SVG figures, or is NULL if they were not drawn. */
Status page_write(const Study *study, const Table *leaderboard, const char *figure_folder,
                  Text *out, Error *error);
