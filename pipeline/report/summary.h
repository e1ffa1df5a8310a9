/* A run in a few lines of plain text. */
#pragma once

#include "pipeline/report/study.h"
#include "pipeline/report/table.h"

/* The inputs, the counts and the leaderboard. */
void summary_write(const Study *study, const Table *leaderboard, Text *out);

/* One sentence: what became of the lakes and instances. It holds no user's text. */
void summary_write_counts(const Study *study, Text *out);

/* The leaderboards of the proven and the unproven instances, if there are both. */
void summary_write_parts(const Study *study, bool as_html, Text *out);
