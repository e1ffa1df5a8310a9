#include "imagery/transfer.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <cpl_vsi_error.h>
#include <jansson.h>

#include "base/array.h"
#include "config.h"
#include "imagery/link.h"

/* The second is for a server that answers a range with the whole file. */
enum { MOST_DOCUMENT_BYTES = 256 << 20, MOST_UNASKED_BYTES = 16 << 20, MOST_QUOTED = 300 };

/* GDAL gives the code only inside its message. */
static int status_code_in(const char *message) {
    const char *const phrases[] = {
        "HTTP error code : ", "HTTP response code: ", "HTTP error code: ", "response_code="};
    for (int i = 0; i < COUNT_OF(phrases); i++) {
        const char *found = strstr(message, phrases[i]);
        if (found)
            return (int)strtol(found + strlen(phrases[i]), NULL, 10);
    }
    return 0;
}

/* Without markup, and on one line. */
static void add_words(const char *text, Text *out) {
    bool is_markup = text[strspn(text, " \r\n")] == '<', in_tag = false, after_gap = false;
    for (; *text && out->length < MOST_QUOTED; text++) {
        in_tag |= is_markup && *text == '<';
        if (in_tag || isspace((unsigned char)*text)) {
            after_gap = out->length > 0;
        } else {
            text_format(out, "%s%c", after_gap ? " " : "", *text);
            after_gap = false;
        }
        in_tag &= *text != '>';
    }
}

static Status explain_refusal(const char *name, const Reply *reply, Error *error) {
    const char *const keys[] = {"description", "detail", "message"};
    json_t *document = json_loads(text_string(&reply->body), 0, NULL);
    const char *said = NULL;
    for (int i = 0; !said && i < COUNT_OF(keys); i++)
        said = json_string_value(json_object_get(document, keys[i]));
    Text words = {0};
    add_words(said ? said : text_string(&reply->body), &words);
    error_set(error, "%s answered HTTP %d%s%s", name, reply->status_code, words.length ? ": " : "",
              text_string(&words));
    text_free(&words);
    json_decref(document);
    return PCCTP_IO_FAILED;
}

static const char *header(const CPLHTTPResult *result, const char *name) {
    const char *value = CSLFetchNameValueDef(result->papszHeaders, name, "");
    return value + strspn(value, " ");
}

/* 0 if the text is no date. HTTP's are in English whatever the locale, which we leave as "C". */
static time_t http_date(const char *text) {
    struct tm parts = {0};
    return strptime(text, "%a, %d %b %Y %H:%M:%S", &parts) ? timegm(&parts) : 0;
}

/* The header holds seconds, or a date by the server's clock. */
static double retry_after_s(const CPLHTTPResult *result) {
    const char *value = header(result, "Retry-After");
    time_t until = http_date(value), now = http_date(header(result, "Date"));
    double seconds = until ? difftime(until, now ? now : time(NULL)) : CPLAtof(value);
    return seconds > 0 ? seconds : 0;
}

static Status check_range(const CPLHTTPResult *result, Request request, Reply *reply,
                          Error *error) {
    const char *range = header(result, "Content-Range"), *total = strchr(range, '/');
    if (!total) {
        reply->is_whole_file = true;
        reply->file_size = reply->body.length;
        return PCCTP_OK;
    }
    uint64_t first = strtoull(range + strcspn(range, "0123456789"), NULL, 10);
    reply->file_size = strtoull(total + 1, NULL, 10);
    uint64_t left = reply->file_size > first ? reply->file_size - first : 0;
    if (first == request.offset &&
        reply->body.length == (left < request.size ? left : request.size))
        return PCCTP_OK;
    return FAIL(error, PCCTP_IO_FAILED, "%s answered with other bytes than were asked for",
                request.name);
}

static void add_headers(Request request, Text *out) {
    if (request.size == 0) {
        text_format(out, "Accept: application/geo+json, application/json\r\n%s%s",
                    request.json ? "Content-Type: application/json\r\n" : "",
                    request.headers ? request.headers : "");
        return;
    }
    text_format(out, "Range: bytes=%" PRIu64 "-%" PRIu64 "\r\nAccept-Encoding: identity\r\n",
                request.offset, request.offset + request.size - 1);
    /* GDAL adds these only to requests of its own making. */
    const char *given = CPLGetConfigOption("GDAL_HTTP_HEADERS", "");
    char **lines = CSLTokenizeString2(given, strchr(given, '\n') ? "\r\n" : ",",
                                      CSLT_HONOURSTRINGS | CSLT_STRIPLEADSPACES);
    for (int i = 0; lines && lines[i]; i++)
        text_format(out, "%s\r\n", lines[i]);
    CSLDestroy(lines);
}

typedef struct {
    Text *body;
    size_t most_bytes;
    bool overflowed;
} Receiver;

static size_t receive(void *bytes, size_t size, size_t count, void *context) {
    Receiver *receiver = context;
    receiver->overflowed = receiver->body->length + size * count > receiver->most_bytes;
    if (receiver->overflowed)
        return 0;
    text_add_bytes(receiver->body, bytes, size * count);
    return receiver->body->out_of_memory ? 0 : count;
}

static Status judge(const CPLHTTPResult *result, const Receiver *receiver, Request request,
                    Reply *reply, Error *error) {
    const char *complaint = !result ? "no answer" : result->pszErrBuf;
    TRY(text_status(&reply->body, error));
    reply->status_code = receiver->overflowed ? 413 : complaint ? status_code_in(complaint) : 0;
    if (receiver->overflowed)
        return FAIL(error, PCCTP_IO_FAILED, "%s sent more than %zu MiB%s", request.name,
                    receiver->most_bytes >> 20,
                    request.size ? ", so it does not serve parts of files" : "");
    if (result && reply->status_code > 0) {
        reply->retry_after_s = retry_after_s(result);
        return explain_refusal(request.name, reply, error);
    }
    if (complaint || result->nStatus != 0)
        return FAIL(error, PCCTP_IO_FAILED, "%s: %s", request.name,
                    complaint ? complaint : "failed");
    return request.size ? check_range(result, request, reply, error) : PCCTP_OK;
}

static Status transfer_http(Request request, uint64_t session, Reply *reply, Error *error) {
    Text headers = {0};
    add_headers(request, &headers);
    char **how = CSLSetNameValue(NULL, "HEADERS", text_string(&headers));
    how = CSLSetNameValue(how, "POSTFIELDS", request.json);
    how = CSLSetNameValue(how, "MAX_RETRY", "0");
    how = CSLSetNameValue(how, "USERAGENT",
                          CPLGetConfigOption("GDAL_HTTP_USERAGENT", "pcctp/" PCCTP_VERSION));
    /* GDAL would go on to POST all that follows in the session. */
    if (session && !request.json)
        how = CSLSetNameValue(how, "PERSISTENT", CPLSPrintf("pcctp-%" PRIx64, session));
    Receiver receiver = {.body = &reply->body,
                         .most_bytes = request.size ? request.size + MOST_UNASKED_BYTES
                                                    : MOST_DOCUMENT_BYTES};
    CPLHTTPResult *result = CPLHTTPFetchEx(request.url, how, NULL, NULL, receive, &receiver);
    Status status = judge(result, &receiver, request, reply, error);
    CPLHTTPDestroyResult(result);
    CSLDestroy(how);
    text_free(&headers);
    return status;
}

/* GDAL turns S3's answer into a kind of error and words, and drops the status code. */
static int s3_status_code(const char *complaint) {
    const char *const about_keys[] = {"access key", "AccessKey", "credential", "token", "denied"};
    int kind = VSIGetLastErrorNo();
    if (kind == VSIE_AWSBucketNotFound || kind == VSIE_AWSObjectNotFound)
        return 404;
    bool refused = kind == VSIE_AWSAccessDenied || kind == VSIE_AWSInvalidCredentials ||
                   kind == VSIE_AWSSignatureDoesNotMatch;
    for (int i = 0; kind == VSIE_AWSError && i < COUNT_OF(about_keys); i++)
        refused |= strcasestr(complaint, about_keys[i]) != NULL;
    if (refused)
        return 403;
    return kind == VSIE_AWSError ? 503 : status_code_in(complaint);
}

static bool read_s3(VSILFILE *file, Request request, Reply *reply) {
    VSIFSeekL(file, 0, SEEK_END);
    reply->file_size = VSIFTellL(file);
    uint64_t left = reply->file_size > request.offset ? reply->file_size - request.offset : 0;
    size_t size = left < request.size ? left : request.size;
    void *bytes = malloc(size + 1);
    bool read = bytes && VSIFSeekL(file, request.offset, SEEK_SET) == 0 &&
                VSIFReadL(bytes, 1, size, file) == size;
    if (read)
        text_add_bytes(&reply->body, bytes, size);
    free(bytes);
    return read;
}

static Status transfer_s3(Request request, Reply *reply, Error *error) {
    char *path = CPLStrdup(CPLSPrintf("/vsis3/%s", request.url + strlen("s3://")));
    VSIErrorReset();
    VSILFILE *file = VSIFOpenExL(path, "rb", true);
    Status status = PCCTP_OK;
    if (!file || !read_s3(file, request, reply)) {
        const char *complaint = VSIGetLastErrorNo() ? VSIGetLastErrorMsg() : CPLGetLastErrorMsg();
        reply->status_code = s3_status_code(complaint);
        Text words = {0};
        add_words(*complaint ? complaint : "no answer", &words);
        status = FAIL(error, PCCTP_IO_FAILED, "%s: %s", request.name, text_string(&words));
        text_free(&words);
    }
    if (file)
        VSIFCloseL(file);
    if (status != PCCTP_OK)
        VSICurlPartialClearCache(path); /* which remembers failures too */
    CPLFree(path);
    return status == PCCTP_OK ? text_status(&reply->body, error) : status;
}

/* NULL puts GDAL back as it was. It would otherwise list an S3 object's folder before opening it.
 */
static void configure(const char *timeout_s) {
    CPLSetThreadLocalConfigOption("GDAL_HTTP_TIMEOUT", timeout_s);
    CPLSetThreadLocalConfigOption("GDAL_HTTP_MAX_RETRY", timeout_s ? "0" : NULL);
    CPLSetThreadLocalConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", timeout_s ? "EMPTY_DIR" : NULL);
    CPLErrorReset();
}

Status transfer(Request request, double timeout_s, uint64_t session, Reply *reply, Error *error) {
    request.name = request.name ? request.name : request.url;
    configure(CPLSPrintf("%.0f", timeout_s));
    Status status = url_is_s3(request.url) && request.size > 0
                        ? transfer_s3(request, reply, error)
                        : transfer_http(request, session, reply, error);
    configure(NULL);
    return status;
}
