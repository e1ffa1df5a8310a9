#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/encoding.h"

static void make_printable(char *message) {
    size_t left = strlen(message);
    while (left > 0) {
        size_t length = utf8_character_length(message, left);
        if (length == 0 || (unsigned char)*message < ' ') {
            *message = length == 0 ? '?' : ' ';
            length = 1;
        }
        message += length;
        left -= length;
    }
}

void error_set(Error *error, const char *format, ...) {
    if (!error)
        return;
    Error fresh; /* the old message may be among the arguments */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    make_printable(fresh.message);
    *error = fresh;
}

void error_prefix(Error *error, const char *format, ...) {
    if (!error)
        return;
    char context[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    error_set(error, "%s: %s", context, error->message);
}

void error_print(Status status, const Error *error) {
    if (status == PCCTP_BUG)
        fprintf(stderr, "pcctp: BUG: %s (a check of pcctp's own failed; please report it)\n",
                error->message);
    else
        fprintf(stderr, "pcctp: %s%s\n", error->message,
                status == PCCTP_BAD_USAGE ? " (see --help)" : "");
}
