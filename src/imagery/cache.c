#include "imagery/cache.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include <cpl_conv.h>

#include "base/file.h"

uint64_t hash_tree(uint64_t hash, const Tree *files) {
    for (int i = 0; i < files->count; i++) {
        const int64_t facts[] = {files->items[i].size_bytes, files->items[i].modified_s};
        hash = hash_bytes(hash_text(hash, files->items[i].path), facts, sizeof facts);
    }
    return hash;
}

uint64_t hash_file_start(const char *path) {
    char start[4096];
    VSILFILE *file = VSIFOpenL(path, "rb");
    size_t size = file ? VSIFReadL(start, 1, sizeof start, file) : 0;
    if (file)
        VSIFCloseL(file);
    return hash_bytes(0, start, size);
}

uint64_t hash_options(uint64_t hash, const OptionSection *section, const void *values) {
    Text text = {0};
    for (const Option *option = section->options; option < section->options + section->count;
         option++) {
        if (option->neutral)
            continue;
        text_format(&text, "\n%s=", option->key);
        option_format(option, values, &text);
    }
    hash = hash_text(hash, text_string(&text));
    text_free(&text);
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
