#include "pipeline/run/dispatch/progress_line.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/hash.h"

static const double terminal_gap_s = 0.25, least_log_gap_s = 2, most_log_gap_s = 60;

Duration duration_text(double seconds) {
    Duration duration;
    int whole = (int)fmin(round(seconds), 1e9);
    if (whole < 60)
        snprintf(duration.text, sizeof duration.text, "%d s", whole);
    else if (whole < 3600)
        snprintf(duration.text, sizeof duration.text, "%d min %02d s", whole / 60, whole % 60);
    else
        snprintf(duration.text, sizeof duration.text, "%d h %02d min", whole / 3600,
                 whole / 60 % 60);
    return duration;
}

ProgressLine progress_line_begin(int done, double weight_left) {
    bool on_terminal = isatty(STDERR_FILENO);
    double now = clock_seconds();
    return (ProgressLine){on_terminal, now, now + (on_terminal ? 0 : least_log_gap_s), done,
                          .weight_before = weight_left};
}

double progress_line_seconds_left(const ProgressLine *progress, double weight_left) {
    double weight_done = progress->weight_before - weight_left;
    if (weight_done <= 1e-9 * progress->weight_before)
        return -1;
    return (clock_seconds() - progress->began_at) * fmax(weight_left, 0) / weight_done;
}

static void print_line(const ProgressLine *progress, int done, int total, const char *time,
                       const char *time_is, bool last) {
    double rate = (done - progress->done_before) / (clock_seconds() - progress->began_at);
    char fetched[48] = "";
    double megabytes = (double)progress->fetched_bytes / 1e6;
    if (megabytes > 0)
        snprintf(fetched, sizeof fetched, "%.*f %s fetched, ", megabytes < 10 ? 2 : 1,
                 megabytes < 1000 ? megabytes : megabytes / 1000, megabytes < 1000 ? "MB" : "GB");
    fprintf(stderr, "%s%d/%d lakes, %.*f a second, %s%s %s%s%s", progress->on_terminal ? "\r" : "",
            done, total, rate < 1 ? 2 : 1, rate, fetched, time, time_is,
            progress->on_terminal ? "\033[K" : "", last || !progress->on_terminal ? "\n" : "");
}

void progress_line_warn(ProgressLine *progress, const char *lake_id, const char *warning) {
    uint64_t hash = hash_text(0, warning);
    progress->lakes_warned_of++;
    for (int i = 0; i < progress->shown_count; i++)
        if (progress->shown[i] == hash)
            return;
    if (progress->shown_count == MOST_WARNINGS_SHOWN)
        return;
    progress->shown[progress->shown_count++] = hash;
    Error line;
    error_set(&line, "lake %s: %s", lake_id, warning);
    fprintf(stderr, "%spcctp: warning: %s\n", progress->on_terminal ? "\r\033[K" : "",
            line.message);
}

void progress_line_show(ProgressLine *progress, int done, int total, double weight_left) {
    double now = clock_seconds();
    if (now < progress->next_at)
        return;
    double log_gap_s = fmin(fmax((now - progress->began_at) / 5, least_log_gap_s), most_log_gap_s);
    progress->next_at = now + (progress->on_terminal ? terminal_gap_s : log_gap_s);
    double left_s = progress_line_seconds_left(progress, weight_left);
    Duration left = duration_text(fmax(left_s, 0));
    print_line(progress, done, total, left_s < 0 ? "unknown time" : left.text, "left", false);
}

void progress_line_end(const ProgressLine *progress, int done, int total) {
    Duration taken = duration_text(clock_seconds() - progress->began_at);
    print_line(progress, done, total, taken.text, "in all", true);
    if (progress->lakes_warned_of > progress->shown_count)
        fprintf(stderr,
                "pcctp: lakes with a warning: %d; each has it as its message in results.h5\n",
                progress->lakes_warned_of);
}
