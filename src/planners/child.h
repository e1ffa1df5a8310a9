/* Another program, spoken to in lines. Its faults are PCCTP_PLANNER_FAILED. */
#pragma once

#include <sys/types.h>

#include "base/clock.h"
#include "base/text.h"

/* All zeros is not running. */
typedef struct {
    pid_t id;
    int socket; /* its standard input and output */
    Text heard;
} Child;

/* `words` ends with NULL. No shell is involved. */
Status child_start(Child *child, char *const *words, Error *error);

/* Sends `request` and waits for one line, which stays valid until the next call. */
Status child_ask(Child *child, const Text *request, double timeout_s, Stop stop, const char **line,
                 Error *error);

/* Closes its input, and after `grace_s` kills it and whatever it started. */
void child_end(Child *child, double grace_s);
