#include "imagery/signing.h"

#include <pthread.h>
#include <string.h>

#include <cpl_conv.h>
#include <cpl_string.h>
#include <jansson.h>

#include "imagery/date.h"
#include "imagery/link.h"

#define TOKEN_SERVICE "https://planetarycomputer.microsoft.com/api/sas/v1/token/"

enum { EXPIRY_MARGIN_S = 60 };

/* The latest, for all threads. */
static struct {
    pthread_mutex_t mutex;
    Text query;
    time_t expiry;
    int serial;
} token = {.mutex = PTHREAD_MUTEX_INITIALIZER};

bool link_may_be_signed(const ImageryOptions *options, const char *url) {
    const char *host = ".blob.core.windows.net";
    size_t origin = url_origin_length(url);
    if (options->signing != SIGNING_AUTO)
        return options->signing == SIGNING_PLANETARY_COMPUTER && !url_is_s3(url);
    return strstr(url, "//sentinel2") && origin > strlen(host) &&
           strncasecmp(url + origin - strlen(host), host, strlen(host)) == 0;
}

/* The text from the parameter's value on, or NULL. */
static const char *parameter(const char *url, const char *name) {
    for (const char *mark = strchr(url, '?'); mark; mark = strchr(mark + 1, '&'))
        if (strncmp(mark + 1, name, strlen(name)) == 0 && mark[1 + strlen(name)] == '=')
            return mark + 2 + strlen(name);
    return NULL;
}

/* 0 if unknown. */
static time_t time_in(const char *text) {
    Moment moment = {0};
    moment_find(text ? text : "", &moment);
    return (time_t)moment.day * DAY_S + moment.second;
}

static bool is_live(time_t expiry) {
    return expiry == 0 || expiry > time(NULL) + EXPIRY_MARGIN_S;
}

bool link_has_live_token(const char *url) {
    const char *expiry = parameter(url, "se");
    char *plain = CPLUnescapeString(expiry ? expiry : "", NULL, CPLES_URL);
    bool live = parameter(url, "sig") && is_live(time_in(plain));
    CPLFree(plain);
    return live;
}

static Status take_token(void *context, Status status, Request *request, const Reply *reply,
                         Error *error) {
    (void)context;
    TRY(status);
    json_t *answer = json_loads(text_string(&reply->body), 0, NULL);
    const char *query = json_string_value(json_object_get(answer, "token"));
    if (query) {
        text_clear(&token.query);
        text_add(&token.query, query);
        token.expiry = time_in(json_string_value(json_object_get(answer, "msft:expiry")));
        token.serial++;
    }
    json_decref(answer);
    return query ? text_status(&token.query, error)
                 : FAIL(error, PCCTP_IO_FAILED, "%s did not answer with a token", request->url);
}

static Status fetch_token(const ImageryOptions *options, Stop stop, Error *error) {
    Text url = {0};
    Reply reply = {0};
    /* The variable is GDAL's, so that one setting serves both. */
    text_format(&url, "%s%s", CPLGetConfigOption("VSICURL_PC_SAS_TOKEN_URL", TOKEN_SERVICE),
                options->collection);
    Status status = text_status(&url, error);
    if (status == PCCTP_OK)
        status = request_send(options, stop, (Request){.url = url.data}, take_token, NULL, &reply,
                              error);
    text_free(&reply.body);
    text_free(&url);
    return status;
}

/* `*serial` names the token that was refused, or is 0; afterwards it names the one that was used.
 */
static Status sign(const ImageryOptions *options, Stop stop, const char *url, int *serial,
                   Text *out, Error *error) {
    pthread_mutex_lock(&token.mutex);
    Status status = token.serial == *serial || !is_live(token.expiry)
                        ? fetch_token(options, stop, error)
                        : PCCTP_OK;
    *serial = token.serial;
    text_clear(out);
    text_add_bytes(out, url, parameter(url, "sig") ? strcspn(url, "?") : strlen(url));
    text_format(out, "%c%s", strchr(text_string(out), '?') ? '&' : '?', text_string(&token.query));
    pthread_mutex_unlock(&token.mutex);
    return status == PCCTP_OK ? text_status(out, error) : status;
}

static bool is_refused(const Reply *reply) {
    return reply->status_code == 401 || reply->status_code == 403;
}

Status signed_request_send(const ImageryOptions *options, Stop stop, Request request, Reply *reply,
                           Error *error) {
    const char *link = request.url;
    bool may_sign = link_may_be_signed(options, link) && !options->offline;
    Status status = PCCTP_OK;
    if (!may_sign || link_has_live_token(link)) {
        status = request_send(options, stop, request, NULL, NULL, reply, error);
        if (!may_sign || !is_refused(reply))
            return status;
    }
    Text url = {0};
    for (int serial = 0, tokens = 0; tokens == 0 || (tokens == 1 && is_refused(reply)); tokens++) {
        reply->status_code = 0;
        status = sign(options, stop, link, &serial, &url, error);
        request.url = url.data;
        if (status == PCCTP_OK)
            status = request_send(options, stop, request, NULL, NULL, reply, error);
    }
    text_free(&url);
    return status;
}
