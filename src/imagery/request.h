/* Asking a server for something: within the provider's quota, and again if it may do better. */
#pragma once

#include <stdint.h>

#include "base/clock.h"
#include "imagery/options.h"

typedef struct {
    const char *url;     /* http or https; for a range, s3 too */
    const char *name;    /* for messages, where the URL holds a token; or NULL */
    const char *json;    /* the body of a POST; NULL for a GET */
    const char *headers; /* lines of "Name: value\r\n", or NULL */
    uint64_t offset;
    size_t size; /* of a range of a file; 0 asks for a whole document */
} Request;

/* All zeros is empty. Free the body. */
typedef struct {
    Text body;
    int status_code;      /* of a refusal; 0 after success, or if no server answered */
    double retry_after_s; /* that the refusal asked for, or 0 */
    uint64_t file_size;   /* in answer to a range */
    bool is_whole_file;   /* the server does not do ranges, and sent it all */
} Reply;

/* Looks at the outcome of one try, and gives the status that is to count. It may change the request
 * for the next. */
typedef Status ReplyCheck(void *context, Status status, Request *request, const Reply *reply,
                          Error *error);

/* Repeats a try that ends in PCCTP_IO_FAILED as docs/data.md describes. Under imagery.offline it
 * fails without making any. `check` may be NULL. */
Status request_send(const ImageryOptions *options, Stop stop, Request request, ReplyCheck *check,
                    void *context, Reply *reply, Error *error);

/* The wait after so many tries. It doubles up to a minute, and is up to half longer at random. */
double backoff_seconds(double first_s, int tries);

/* Of all replies to this process so far. */
uint64_t bytes_fetched(void);
