#include "json/versioned.h"

#include <string.h>

#include "json/json.h"

static Status check_heading(const VersionedFormat *format, const json_t *root, Error *error) {
    const char *name = json_string_value(json_object_get(root, "format"));
    if (!name || strcmp(name, format->name) != 0)
        return FAIL(error, PCCTP_BAD_INPUT, "not a %s file: it lacks \"format\": \"%s\"",
                    format->name, format->name);
    json_int_t version = json_integer_value(json_object_get(root, "version"));
    if (version < 1)
        return FAIL(error, PCCTP_BAD_INPUT, "'version' must be a whole number from 1");
    if (version > format->version)
        return FAIL(error, PCCTP_BAD_INPUT,
                    "it is version %lld of its format, and this pcctp reads up to version %d; "
                    "use a newer pcctp",
                    (long long)version, format->version);
    return PCCTP_OK;
}

Status versioned_parse(const VersionedFormat *format, const char *text, size_t length,
                       json_t **root, Error *error) {
    TRY(json_parse(text, length, root, error));
    Status status = check_heading(format, *root, error);
    if (status != PCCTP_OK) {
        json_decref(*root);
        *root = NULL;
    }
    return status;
}
