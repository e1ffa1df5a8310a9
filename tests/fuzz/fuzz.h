/* Each file here gives libFuzzer one reader. jobs/fuzz.sh runs them. */
#pragma once

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void insist(bool condition) {
    if (!condition)
        abort();
}

/* Whether the reader accepted its input. A refusal must be one line of text, and not a bug. */
static inline bool accepted(Status status, const Error *error) {
    const char *message = error->message;
    insist(status == PCCTP_OK || (status != PCCTP_BUG && *message && !strchr(message, '\n') &&
                                  utf8_is_valid(message, strlen(message))));
    return status == PCCTP_OK;
}
