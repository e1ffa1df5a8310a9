/* Fallible functions return a Status and, unless it is PCCTP_OK, fill an Error. */
#pragma once

#include <pcctp/status.h>

typedef pcctp_status Status;
typedef pcctp_error Error;

#define PRINTF_LIKE(format_at, values_at) __attribute__((format(printf, format_at, values_at)))

/* Sets the message and yields the status: `return FAIL(error, PCCTP_BAD_INPUT, "...")`. */
#define FAIL(error, status, ...) (error_set(error, __VA_ARGS__), (status))
#define FAIL_NO_MEMORY(error) FAIL(error, PCCTP_NO_MEMORY, "out of memory")

/* Passes a failure on. Only for functions that hold nothing that must be freed. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        Status tried_ = (call);                                                                    \
        if (tried_ != PCCTP_OK)                                                                    \
            return tried_;                                                                         \
    } while (0)

/* The message is kept to one line of valid UTF-8, whatever it quotes. `error` may be NULL. */
void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Writes the line for the user on stderr. PCCTP_BUG is marked as our fault and not theirs. */
void error_print(Status status, const Error *error);

/* Puts "context: " before the message. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
