#include "pipeline/report/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/array.h"

enum { EXIT_CANNOT_START = 126, EXIT_NOT_FOUND = 127 };

static _Noreturn void become_gnuplot(const char *folder, const char **words, int messages) {
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (nothing < 0 || dup2(nothing, STDIN_FILENO) < 0 || dup2(messages, STDOUT_FILENO) < 0 ||
        dup2(messages, STDERR_FILENO) < 0 || chdir(folder) != 0)
        _exit(EXIT_CANNOT_START);
    execvp(words[0], (char *const *)words);
    /* A folder on PATH that may not be searched turns "not found" into EACCES. */
    _exit(errno == ENOENT || errno == EACCES ? EXIT_NOT_FOUND : EXIT_CANNOT_START);
}

/* The child's messages come through a pipe, which gnuplot_finish drains before it waits. */
static Status spawn(const char *folder, const char **words, Gnuplot *gnuplot, Error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL(error, PCCTP_IO_FAILED, "cannot start gnuplot: %s", strerror(errno));
    FILE *messages = fdopen(ends[0], "r");
    pid_t process = messages ? fork() : -1;
    if (process == 0)
        become_gnuplot(folder, words, ends[1]);
    int cause = errno;
    close(ends[1]);
    if (process < 0) {
        (void)(messages ? fclose(messages) : close(ends[0]));
        return FAIL(error, PCCTP_IO_FAILED, "cannot start gnuplot: %s", strerror(cause));
    }
    *gnuplot = (Gnuplot){process, messages};
    return PCCTP_OK;
}

Status gnuplot_start(const char *folder, const char *preamble, StringList scripts, Gnuplot *gnuplot,
                     Error *error) {
    const char *first_words[] = {"gnuplot", "--default-settings", "-e", preamble};
    const char **words = NEW(const char *, COUNT_OF(first_words) + scripts.count + 1);
    if (!words)
        return FAIL_NO_MEMORY(error);
    memcpy(words, first_words, sizeof first_words);
    memcpy(words + COUNT_OF(first_words), scripts.items, scripts.count * sizeof *words);
    Status status = spawn(folder, words, gnuplot, error);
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
    int ending = -1;
    while (waitpid(gnuplot->process, &ending, 0) < 0 && errno == EINTR)
        continue;
    *gnuplot = (Gnuplot){0};
    *installed = !WIFEXITED(ending) || WEXITSTATUS(ending) != EXIT_NOT_FOUND;
    if (ending != 0 && *installed)
        return FAIL(error, PCCTP_IO_FAILED, "gnuplot failed: %s", last_line);
    return PCCTP_OK;
}
