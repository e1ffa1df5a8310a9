#include "imagery/request.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include <cpl_conv.h>

#include "base/hash.h"
#include "base/key_lock.h"
#include "geo/gdal.h"
#include "imagery/link.h"
#include "imagery/transfer.h"

enum { USUAL_CONNECTIONS = 32, COPERNICUS_CONNECTIONS = 4 };

static const double longest_backoff_s = 60, longest_retry_after_s = 900, most_jitter = 0.5;

static atomic_uint_fast64_t fetched;

uint64_t bytes_fetched(void) {
    return fetched;
}

/* A request in flight holds one of `connections` locks from `key` on. Whoever was told to wait
 * holds `pause_key` meanwhile, and so the others wait too. */
typedef struct {
    uint64_t key, pause_key;
    int connections;
} Quota;

static Quota quota_for(const ImageryOptions *options, const char *url) {
    bool is_s3 = url_is_s3(url);
    const char *server = is_s3 ? CPLGetConfigOption("AWS_S3_ENDPOINT", "") : url;
    size_t length = is_s3 ? strlen(server) : url_origin_length(url);
    const char *copernicus = strstr(server, "dataspace.copernicus.eu");
    uint64_t key = hash_bytes(0, server, length);
    int usual =
        copernicus && copernicus < server + length ? COPERNICUS_CONNECTIONS : USUAL_CONNECTIONS;
    return (Quota){key, hash_mix(key), options->connections > 0 ? options->connections : usual};
}

/* Gives the connection's number, or -1 if asked to stop. */
static int wait_for_connection(Quota quota, Stop stop, KeyLock *lock) {
    /* One thread of a process asks at a time, since each try may travel to a file server. */
    static pthread_mutex_t queue = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&queue);
    int number = -1;
    for (double waited_s = 0; !stop_requested(stop); key_lock_nap(&waited_s))
        if (!key_is_locked(quota.pause_key) &&
            (number = key_lock_try(lock, quota.key, quota.connections)) >= 0)
            break;
    pthread_mutex_unlock(&queue);
    return number;
}

/* A pause is begun before the connection is given up, so that nobody slips in between. */
static Status try_once(const ImageryOptions *options, Stop stop, Request request, Reply *reply,
                       KeyLock *pause, Error *error) {
    Quota quota = quota_for(options, request.url);
    KeyLock connection = {0};
    text_clear(&reply->body);
    *reply = (Reply){.body = reply->body};
    int number = wait_for_connection(quota, stop, &connection);
    if (number < 0)
        return FAIL(error, PCCTP_STOPPED, "stopped");
    uint64_t session = number < quota.connections ? quota.key + (uint64_t)number : 0;
    Status status = transfer(request, options->timeout_s, session, reply, error);
    fetched += reply->body.length;
    if (reply->retry_after_s > 0)
        key_lock_join(pause, quota.pause_key);
    key_lock_release(&connection);
    return status;
}

/* A server that says it is busy or down will be back, so it gets twice as many. */
static int retries_after(const ImageryOptions *options, int status_code) {
    if (status_code == 429 || (status_code >= 502 && status_code <= 504))
        return 2 * options->retries;
    bool may_pass =
        status_code < 400 || status_code == 408 || (status_code >= 500 && status_code != 501);
    return may_pass ? options->retries : 0;
}

/* Unseeded, so that ranks which failed together do not come back together. */
double backoff_seconds(double first_s, int tries) {
    Random random = {hash_mix((uint64_t)getpid()) + (uint64_t)(clock_seconds() * 1e9)};
    return fmin(ldexp(first_s, tries - 1), longest_backoff_s) *
           random_between(&random, 1, 1 + most_jitter);
}

static Status sleep_for(double seconds, Stop stop, Error *error) {
    const useconds_t poll_us = 20000;
    for (double end = clock_seconds() + seconds; !stop_requested(stop); usleep(poll_us))
        if (clock_seconds() >= end)
            return PCCTP_OK;
    return FAIL(error, PCCTP_STOPPED, "stopped");
}

/* PCCTP_OK once it is time for another try; otherwise completes the last one's `error`. */
static Status wait_to_retry(const ImageryOptions *options, Stop stop, int tries, const Reply *reply,
                            KeyLock *pause, Error *error) {
    int retries = retries_after(options, reply->status_code);
    if (tries > retries && tries == 1)
        return PCCTP_IO_FAILED;
    if (tries > retries)
        return FAIL(error, PCCTP_IO_FAILED, "%s (%d tries)", error->message, tries);
    if (reply->retry_after_s > longest_retry_after_s)
        return FAIL(error, PCCTP_IO_FAILED, "%s; it asks for a wait of %.0f s, past our %.0f",
                    error->message, reply->retry_after_s, longest_retry_after_s);
    TRY(sleep_for(reply->retry_after_s, stop, error));
    key_lock_release(pause);
    /* The pause has held back all ranks alike, so this comes on top to spread them again. */
    return sleep_for(backoff_seconds(options->retry_wait_s, tries), stop, error);
}

Status request_send(const ImageryOptions *options, Stop stop, Request request, ReplyCheck *check,
                    void *context, Reply *reply, Error *error) {
    if (options->offline)
        return FAIL(
            error, PCCTP_IO_FAILED,
            "%s is needed, as the cache does not hold the result, but imagery.offline is set",
            request.name ? request.name : request.url);
    gdal_start();
    for (int tries = 1;; tries++) {
        KeyLock pause = {0};
        Status status = try_once(options, stop, request, reply, &pause, error);
        if (check)
            status = check(context, status, &request, reply, error);
        bool failed = status == PCCTP_IO_FAILED;
        if (failed)
            status = wait_to_retry(options, stop, tries, reply, &pause, error);
        key_lock_release(&pause);
        if (!failed || status != PCCTP_OK)
            return status;
    }
}
