#include "imagery/network.h"

#include <string.h>
#include <strings.h>

#include <cpl_http.h>
#include <cpl_multiproc.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include "config.h"

enum { MOST_REPLY_BYTES = 256 << 20 };

static bool starts_with(const char *text, const char *prefix) {
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool path_is_url(const char *path) {
    return starts_with(path, "https://") || starts_with(path, "http://") ||
           starts_with(path, "s3://");
}

/* The length of "https://host" in a URL. */
static size_t origin_length(const char *url) {
    size_t scheme = (size_t)(strstr(url, "://") - url) + strlen("://");
    return scheme + strcspn(url + scheme, "/?#");
}

void link_resolve(const char *base, const char *link, Text *out) {
    size_t origin = path_is_url(base) ? origin_length(base) : 0;
    size_t kept = origin > 0 ? strcspn(base, "?#") : strlen(base);
    if (starts_with(link, "file://") && origin == 0)
        link += strlen("file://");
    if (path_is_url(link)) {
        kept = 0;
    } else if (*link == '/') {
        kept = origin;
    } else if (*link != '?') {
        while (kept > origin && base[kept - 1] != '/')
            kept--;
        if (strncmp(link, "./", 2) == 0)
            link += 2;
    }
    text_add_bytes(out, base, kept);
    text_format(out, "%s%s", kept > 0 && kept == origin && *link != '/' ? "/" : "", link);
}

/* GDAL gives the code only inside its message. */
static int status_code_in(const char *message) {
    const char *const phrases[] = {
        "HTTP error code : ", "HTTP response code: ", "HTTP error code: ", "response_code="};
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++) {
        const char *found = strstr(message, phrases[i]);
        if (found)
            return (int)strtol(found + strlen(phrases[i]), NULL, 10);
    }
    return 0;
}

Status http_fetch_once(const ImageryOptions *options, Request request, Text *reply,
                       int *status_code, Error *error) {
    gdal_start();
    Text headers = {0};
    text_format(&headers, "Accept: application/geo+json, application/json\r\n%s%s",
                request.json ? "Content-Type: application/json\r\n" : "",
                request.headers ? request.headers : "");
    char **how = CSLSetNameValue(NULL, "HEADERS", text_string(&headers));
    how = CSLSetNameValue(how, "POSTFIELDS", request.json);
    how = CSLSetNameValue(how, "TIMEOUT", CPLSPrintf("%.0f", options->timeout_s));
    how = CSLSetNameValue(how, "MAX_RETRY", "0");
    how = CSLSetNameValue(how, "MAX_FILE_SIZE", CPLSPrintf("%d", MOST_REPLY_BYTES));
    how = CSLSetNameValue(how, "USERAGENT", "pcctp/" PCCTP_VERSION);
    CPLHTTPResult *result = CPLHTTPFetch(request.url, how);
    const char *complaint = !result ? "no answer" : result->pszErrBuf;
    *status_code = complaint ? status_code_in(complaint) : 0;
    Status status;
    if (*status_code > 0) {
        status = FAIL(error, PCCTP_IO_FAILED, "%s answered HTTP %d", request.url, *status_code);
    } else if (complaint || result->nStatus != 0) {
        status =
            FAIL(error, PCCTP_IO_FAILED, "%s: %s", request.url, complaint ? complaint : "failed");
    } else {
        text_clear(reply);
        text_add_bytes(reply, result->pabyData ? result->pabyData : (const GByte *)"",
                       (size_t)result->nDataLen);
        status = text_status(reply, error);
    }
    CPLErrorReset();
    CPLHTTPDestroyResult(result);
    CSLDestroy(how);
    text_free(&headers);
    return status;
}

/* Whether a server that gave this answer may do better the next time. */
static bool http_may_recover(int status_code) {
    return status_code < 400 || status_code >= 500 || status_code == 408 || status_code == 429;
}

static Status wait_for(double seconds, Stop stop, Error *error) {
    const double poll_s = 0.02;
    for (double end = clock_seconds() + seconds; !stop_requested(stop); CPLSleep(poll_s))
        if (clock_seconds() >= end)
            return PCCTP_OK;
    return FAIL(error, PCCTP_STOPPED, "stopped");
}

Status with_retries(const ImageryOptions *options, Stop stop, const char *url, Attempt *attempt,
                    void *context, Error *error) {
    if (options->offline)
        return FAIL(
            error, PCCTP_IO_FAILED,
            "%s is needed, as the cache does not hold the result, but imagery.offline is set", url);
    for (int tries = 1;; tries++) {
        int status_code = 0;
        Status status = attempt(context, &status_code, error);
        if (status != PCCTP_IO_FAILED || !http_may_recover(status_code))
            return status;
        if (tries > options->retries)
            return FAIL(error, status, "%s (%d %s)", error->message, tries,
                        tries > 1 ? "tries" : "try");
        TRY(wait_for(ldexp(options->retry_wait_s, tries - 1), stop, error));
    }
}

static bool needs_signing(const ImageryOptions *options, const char *url) {
    const char *host = ".blob.core.windows.net";
    size_t origin = origin_length(url);
    if (options->signing == SIGNING_NONE || strstr(url, "sig="))
        return false;
    return options->signing == SIGNING_PLANETARY_COMPUTER ||
           (strstr(url, "//sentinel2") && origin > strlen(host) &&
            starts_with(url + origin - strlen(host), host));
}

void raster_url_for_gdal(const ImageryOptions *options, const char *url, Text *path) {
    if (starts_with(url, "s3://")) {
        text_format(path, "/vsis3/%s", url + strlen("s3://"));
    } else if (needs_signing(options, url)) {
        char *escaped = CPLEscapeString(url, -1, CPLES_URL);
        text_format(path, "/vsicurl?pc_url_signing=yes&pc_collection=%s&url=%s",
                    options->collection, escaped);
        CPLFree(escaped);
    } else {
        text_format(path, "/vsicurl/%s", url);
    }
}

typedef struct {
    const ImageryOptions *options;
    const char *url;
    RasterUse *use;
    void *context;
} RemoteRaster;

static void configure_remote_reading(const ImageryOptions *options) {
    /* A listing of the server's folder, and a search for side files, would each cost requests. */
    CPLSetThreadLocalConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", options ? "EMPTY_DIR" : NULL);
    CPLSetThreadLocalConfigOption("GDAL_HTTP_MAX_RETRY", options ? "0" : NULL);
    CPLSetThreadLocalConfigOption("GDAL_HTTP_TIMEOUT",
                                  options ? CPLSPrintf("%.0f", options->timeout_s) : NULL);
}

static Status try_remote_raster(void *context, int *status_code, Error *error) {
    /* Other formats, such as VRT, could send GDAL on to files of the server's choosing. */
    static const char *const drivers[] = {"GTiff", "JP2OpenJPEG", NULL};
    const RemoteRaster *remote = context;
    Text path = {0};
    raster_url_for_gdal(remote->options, remote->url, &path);
    configure_remote_reading(remote->options);
    CPLErrorReset();
    GDALDatasetH raster =
        GDALOpenEx(text_string(&path), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, drivers, NULL, NULL);
    if (raster)
        GDALSetDescription(raster, remote->url);
    Status status = raster ? remote->use(raster, remote->context, error)
                           : FAIL_GDAL(error, PCCTP_IO_FAILED, "cannot open %s", remote->url);
    gdal_close(raster);
    if (status != PCCTP_OK) {
        *status_code = status_code_in(error->message);
        VSICurlClearCache(); /* which remembers failures too */
    }
    configure_remote_reading(NULL);
    text_free(&path);
    return status;
}

Status with_raster(const ImageryOptions *options, Stop stop, const char *path, RasterUse *use,
                   void *context, Error *error) {
    gdal_start();
    if (path_is_url(path))
        return with_retries(options, stop, path, try_remote_raster,
                            &(RemoteRaster){options, path, use, context}, error);
    /* GDAL would list the whole folder for each file, which is slow in a large archive. */
    CPLSetThreadLocalConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", "YES");
    GDALDatasetH raster;
    Status status = gdal_open(path, GDAL_OF_RASTER, &raster, error) == PCCTP_OK
                        ? use(raster, context, error)
                        : PCCTP_IO_FAILED;
    gdal_close(raster);
    CPLSetThreadLocalConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", NULL);
    return status;
}
