#include "pipeline/sweep/sweep_folder.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/destination.h"
#include "base/file.h"
#include "base/own_files.h"

#define HEADING "# The variants of a pcctp sweep: a folder, a tab and a name."

enum { MOST_LIST_BYTES = 64 << 20 };

static const OwnFile list_file = {"variants.txt", .mark = HEADING "*"};

bool folder_holds_sweep(const char *path) {
    char list[PATH_MAX];
    snprintf(list, sizeof list, "%s/%s", path, list_file.name);
    return destination_has_mark(list, list_file.mark);
}

Status folder_refuse_sweep(const char *path, Error *error) {
    if (folder_holds_sweep(path))
        return FAIL(error, PCCTP_BAD_INPUT,
                    "%s holds a sweep; give one of the folders in its variants/", path);
    return PCCTP_OK;
}

static Status add_variant(SweepFolder *sweep, const char *name, const char *folder, Error *error) {
    ListedVariant variant = {arena_format(&sweep->strings, "%s", name),
                             arena_format(&sweep->strings, "%s", folder),
                             arena_format(&sweep->strings, "%s/variants/%s", sweep->path, folder)};
    return variant.name && variant.folder && variant.path && ARRAY_PUSH(&sweep->variants, variant)
               ? PCCTP_OK
               : FAIL_NO_MEMORY(error);
}

Status sweep_folder_plan(const char *path, const Variants *variants, SweepFolder *sweep,
                         Error *error) {
    *sweep = (SweepFolder){.path = path};
    for (int i = 0; i < variants->count; i++)
        TRY(add_variant(sweep, variants->items[i].name, variants->items[i].folder, error));
    return PCCTP_OK;
}

static Status parse_list(char *text, SweepFolder *sweep, Error *error) {
    char *rest;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        if (*line == '#')
            continue;
        const char *folder = strsep(&line, "\t");
        if (!line || !variant_folder_is_safe(folder))
            return FAIL(error, PCCTP_BAD_INPUT, "'%s' is not a variant's folder and name", folder);
        TRY(add_variant(sweep, line, folder, error));
    }
    return sweep->variants.count > 0 ? PCCTP_OK : FAIL(error, PCCTP_BAD_INPUT, "it is empty");
}

Status sweep_folder_read(const char *path, SweepFolder *sweep, Error *error) {
    *sweep = (SweepFolder){.path = path};
    const char *list = arena_format(&sweep->strings, "%s/%s", path, list_file.name);
    Text text = {0};
    Status status =
        list ? file_read_text(list, MOST_LIST_BYTES, &text, error) : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK) {
        status = parse_list(text.data, sweep, error);
        if (status != PCCTP_OK)
            error_prefix(error, "%s", list);
    }
    text_free(&text);
    return status;
}

void sweep_folder_free(SweepFolder *sweep) {
    free(sweep->variants.items);
    arena_free(&sweep->strings);
    *sweep = (SweepFolder){0};
}

Status sweep_folder_write(const SweepFolder *sweep, bool force, Error *error) {
    Text list = {0};
    text_add(&list, HEADING "\n");
    for (int i = 0; i < sweep->variants.count; i++)
        text_format(&list, "%s\t%s\n", sweep->variants.items[i].folder,
                    sweep->variants.items[i].name);
    OwnFiles files = {sweep->path, &list_file, 1, .force = force};
    Status status = text_status(&list, error);
    if (status == PCCTP_OK)
        status = own_files_open(&files, error);
    if (status == PCCTP_OK)
        status = own_files_write(&files, list_file.name, list.data, list.length, error);
    own_files_close(&files);
    text_free(&list);
    return status;
}
