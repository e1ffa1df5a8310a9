/* What every public function does with its arguments first. */
#pragma once

#include "base/error.h"

/* Fails unless the condition holds: `REQUIRE_GIVEN(graph && path, error);`. */
#define REQUIRE_GIVEN(given, error)                                                                \
    do {                                                                                           \
        if (!(given))                                                                              \
            return FAIL(error, PCCTP_BAD_USAGE, "%s was given NULL", __func__);                    \
    } while (0)

/* The same for a function with a result, which is NULL after any failure. */
#define REQUIRE_FOR_RESULT(result, given, error)                                                   \
    do {                                                                                           \
        if (result)                                                                                \
            *(result) = NULL;                                                                      \
        REQUIRE_GIVEN((result) && (given), error);                                                 \
    } while (0)
