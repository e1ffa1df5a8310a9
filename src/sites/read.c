/* Hands a file of sites to the right reader. */
#include "base/file.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include <cpl_conv.h>
#include <cpl_string.h>

#include "base/encoding.h"
#include "geo/tree.h"
#include "sites/layer.h"
#include "sites/reading.h"

static bool is_text_table(const char *path) {
    if (path_has_extension(path, "csv|tsv|txt|rdb"))
        return true;
    /* GDAL may not look into a pipe, which can be read only once. */
    struct stat info;
    if (stat(path, &info) == 0 && !S_ISREG(info.st_mode) && !S_ISDIR(info.st_mode))
        return true;
    GDALDriverH driver = GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL);
    return !driver || strcmp(GDALGetDriverShortName(driver), "CSV") == 0;
}

/* Decodes by the XML declaration where that can be read as ASCII and names an encoding. */
static Status decode_markup(const Text *bytes, SiteList *list, Text *text, Error *error) {
    char declared[41];
    if (utf8_is_valid(bytes->data, bytes->length) ||
        sscanf(bytes->data, "<?xml version=%*s encoding=%*1[\"']%40[^\"']", declared) != 1 ||
        strncasecmp(declared, "UTF", 3) == 0)
        return site_list_decode(list, bytes->data, bytes->length, text, error);
    char *recoded = CPLRecode(bytes->data, declared, CPL_ENC_UTF8);
    text_add(text, recoded);
    CPLFree(recoded);
    return text_status(text, error);
}

/* GDAL reads GeoJSON, GPX and KML in few encodings, so it gets them in UTF-8 and undeclared. */
static Status parse_markup(const Text *bytes, const char *ending, const SiteOptions *options,
                           SiteList *list, Error *error) {
    Text text = {0};
    Status status = decode_markup(bytes, list, &text, error);
    if (status == PCCTP_OK) {
        char name[64], *end = strncmp(text.data, "<?xml", 5) == 0 ? strstr(text.data, "?>") : NULL;
        char *body = end ? end + 2 : text.data;
        snprintf(name, sizeof name, "/vsimem/sites-%p%s", (void *)list, ending);
        VSIFCloseL(VSIFileFromMemBuffer(name, (GByte *)body, strlen(body), false));
        CPLErrorReset();
        GDALDatasetH dataset = GDALOpenEx(name, GDAL_OF_VECTOR, NULL, NULL, NULL);
        status = dataset ? sites_from_dataset(dataset, options, list, error)
                         : FAIL_GDAL(error, PCCTP_BAD_INPUT, "not a valid %s file", ending);
        gdal_close(dataset);
        VSIUnlink(name);
    }
    text_free(&text);
    return status;
}

Status sites_read(const char *path, const SiteOptions *options, SiteList *list, Error *error) {
    gdal_start();
    bool is_markup = path_has_extension(path, "geojson|json|gpx|kml");
    Text bytes = {0};
    GDALDatasetH dataset = NULL;
    Status status = is_markup || is_text_table(path)
                        ? file_read(path, SITES_MOST_BYTES, &bytes, error)
                        : gdal_open(path, GDAL_OF_VECTOR, &dataset, error);
    if (status == PCCTP_OK) {
        status = dataset     ? sites_from_dataset(dataset, options, list, error)
                 : is_markup ? parse_markup(&bytes, strrchr(path, '.'), options, list, error)
                             : sites_parse(bytes.data, bytes.length, options, list, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", path);
    }
    gdal_close(dataset);
    text_free(&bytes);
    return status;
}
