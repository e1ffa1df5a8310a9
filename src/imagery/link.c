#include "imagery/link.h"

#include <string.h>
#include <strings.h>

#include <cpl_string.h>

static bool starts_with(const char *text, const char *prefix) {
    return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool url_is_s3(const char *url) {
    return starts_with(url, "s3://");
}

bool path_is_url(const char *path) {
    return starts_with(path, "https://") || starts_with(path, "http://") || url_is_s3(path);
}

size_t url_origin_length(const char *url) {
    size_t scheme = (size_t)(strstr(url, "://") - url) + strlen("://");
    return scheme + strcspn(url + scheme, "/?#");
}

void link_resolve(const char *base, const char *link, Text *out) {
    size_t origin = path_is_url(base) ? url_origin_length(base) : 0;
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

void url_add_parameter(Text *url, const char *name, const char *value) {
    char *escaped = CPLEscapeString(value, -1, CPLES_URL);
    text_format(url, "%c%s=%s", strchr(text_string(url), '?') ? '&' : '?', name, escaped);
    CPLFree(escaped);
}
