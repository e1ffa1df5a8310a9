#include "pipeline/report/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "base/process.h"

/* What a wrapper script or the loader exits with when the real program or a library is missing. */
enum { EXIT_NOT_FOUND = 127 };

/* The child's messages come through a pipe, which gnuplot_finish drains before it waits. */
static Status launch(const char *folder, const char **words, Gnuplot *gnuplot, Error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot run gnuplot: %s", strerror(errno));
    *gnuplot = (Gnuplot){.messages = fdopen(ends[0], "r")};
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    Status status = gnuplot->messages && nothing >= 0
                        ? process_launch(&(Launch){words, folder, nothing, ends[1], ends[1], false},
                                         &gnuplot->process, error)
                        : FAIL(error, PCCTP_IO_FAILED, "cannot run gnuplot: %s", strerror(errno));
    if (nothing >= 0)
        close(nothing);
    close(ends[1]);
    if (status == PCCTP_OK || status == PCCTP_BAD_INPUT)
        return PCCTP_OK;
    (void)(gnuplot->messages ? fclose(gnuplot->messages) : close(ends[0]));
    *gnuplot = (Gnuplot){0};
    return status;
}

Status gnuplot_start(const char *folder, const char *preamble, StringList scripts, Gnuplot *gnuplot,
                     Error *error) {
    const char *first_words[] = {"gnuplot", "--default-settings", "-e", preamble};
    const char **words = NEW(const char *, COUNT_OF(first_words) + scripts.count + 1);
    if (!words)
        return FAIL_NO_MEMORY(error);
    memcpy(words, first_words, sizeof first_words);
    memcpy(words + COUNT_OF(first_words), scripts.items, scripts.count * sizeof *words);
    Status status = launch(folder, words, gnuplot, error);
    free(words);
    return status;
}

Status gnuplot_finish(Gnuplot *gnuplot, bool *installed, Error *error) {
    char line[256], last_line[sizeof line] = "it gave no message";
    while (fgets(line, sizeof line, gnuplot->messages)) {
        const char *trimmed = string_trim(line);
        if (*trimmed)
            snprintf(last_line, sizeof last_line, "%s", trimmed);
    }
    fclose(gnuplot->messages);
    int ending = gnuplot->process ? process_reap(gnuplot->process) : W_EXITCODE(EXIT_NOT_FOUND, 0);
    *gnuplot = (Gnuplot){0};
    *installed = !WIFEXITED(ending) || WEXITSTATUS(ending) != EXIT_NOT_FOUND;
    if (ending != 0 && *installed)
        return FAIL(error, PCCTP_IO_FAILED, "gnuplot failed: %s", last_line);
    return PCCTP_OK;
}
