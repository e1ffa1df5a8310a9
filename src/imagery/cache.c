#include "imagery/cache.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include <cpl_conv.h>
#include <cpl_string.h>

#include "base/file.h"
#include "geo/gdal.h"

uint64_t hash_tree(uint64_t hash, const Tree *files) {
    for (int i = 0; i < files->count; i++) {
        const int64_t facts[] = {files->items[i].size_bytes, files->items[i].modified_ns};
        hash = hash_bytes(hash_text(hash, files->items[i].path), facts, sizeof facts);
    }
    return hash;
}

uint64_t hash_file_sample(uint64_t hash, const char *path) {
    enum { BLOCKS = 16, BLOCK_BYTES = 1 << 16 };
    VSIStatBufL info;
    VSILFILE *file = VSIStatL(path, &info) == 0 ? VSIFOpenL(path, "rb") : NULL;
    if (!file)
        return hash;
    hash = hash_mix(hash + (uint64_t)info.st_size);
    for (int i = 0; i < (gdal_path_is_virtual(path) ? 1 : BLOCKS); i++) {
        char block[BLOCK_BYTES];
        VSIFSeekL(file, (vsi_l_offset)info.st_size * i / BLOCKS, SEEK_SET);
        hash = hash_bytes(hash, block, VSIFReadL(block, 1, sizeof block, file));
    }
    VSIFCloseL(file);
    return hash;
}

bool hash_known_options(uint64_t *hash, const OptionSection *section, const void *values,
                        const char *known) {
    Text text = {0}, value = {0};
    bool fits = true;
    for (const Option *option = section->options; option < section->options + section->count;
         option++) {
        if (option->neutral)
            continue;
        text_clear(&value);
        option_format(option, values, &value);
        if (!known || strstr(known, CPLSPrintf(" %s ", option->key)))
            text_format(&text, "\n%s=%s", option->key, text_string(&value));
        else
            fits = fits && strcmp(text_string(&value), option->fallback) == 0;
    }
    *hash = hash_text(*hash, text_string(&text));
    text_free(&text);
    text_free(&value);
    return fits;
}

uint64_t hash_options(uint64_t hash, const OptionSection *section, const void *values) {
    hash_known_options(&hash, section, values, NULL);
    return hash;
}

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

bool cache_is_on(const ImageryOptions *options, bool when_auto) {
    if (strcmp(options->cache, "auto") == 0)
        return when_auto && (variable("XDG_CACHE_HOME") || variable("HOME"));
    return *options->cache && strcmp(options->cache, "none") != 0;
}

Status cache_path(const ImageryOptions *options, const char *kind, uint64_t key,
                  const char *extension, Text *path, Error *error) {
    if (strcmp(options->cache, "auto") != 0)
        text_add(path, options->cache);
    else if (variable("XDG_CACHE_HOME"))
        text_format(path, "%s/pcctp", variable("XDG_CACHE_HOME"));
    else
        text_format(path, "%s/.cache/pcctp", variable("HOME"));
    text_format(path, "/%s/%016" PRIx64 ".%s", kind, key, extension);
    return text_status(path, error);
}

Status cache_prepare(const char *path, Error *error) {
    Status status = file_make_folder(CPLGetDirname(path), error);
    if (status != PCCTP_OK)
        error_prefix(error, "imagery.cache");
    return status;
}
