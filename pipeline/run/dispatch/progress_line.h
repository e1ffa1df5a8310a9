/* The line on stderr that gives count, rate, bytes fetched and time left. A terminal has it
 * rewritten in place; a log gets it at growing intervals. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { MOST_WARNINGS_SHOWN = 5 };

typedef struct {
    bool on_terminal;
    double began_at, next_at;
    int done_before;
    double weight_before;
    uint64_t fetched_bytes;
    int lakes_warned_of, shown_count;
    uint64_t shown[MOST_WARNINGS_SHOWN]; /* hashes of warnings */
} ProgressLine;

typedef struct {
    char text[32];
} Duration;

/* "42 s", "3 min 05 s" or "2 h 10 min". */
Duration duration_text(double seconds);

/* Below, `weight_left` is the work that remains, in any unit. */
ProgressLine progress_line_begin(int done, double weight_left);

/* Negative while there is nothing to go by. */
double progress_line_seconds_left(const ProgressLine *progress, double weight_left);

/* Prints the first few different warnings; the last line counts the lakes that had any. */
void progress_line_warn(ProgressLine *progress, const char *lake_id, const char *warning);

void progress_line_show(ProgressLine *progress, int done, int total, double weight_left);
void progress_line_end(const ProgressLine *progress, int done, int total);
