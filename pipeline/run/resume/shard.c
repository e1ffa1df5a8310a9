#include "pipeline/run/resume/shard.h"

#include <stdio.h>
#include <string.h>

#include "base/checksum.h"

typedef struct {
    char text[16 + sizeof SHARD_SUFFIX];
} NameEnding;

static Status ending_for(const char *path, NameEnding *ending, Error *error) {
    Checksum checksum = {0};
    TRY(checksum_add_file(&checksum, path, error));
    snprintf(ending->text, sizeof ending->text, ".%08x" SHARD_SUFFIX, checksum.crc);
    return PCCTP_OK;
}

Status shard_commit(const Folder *folder, ResultsWriter *writer, int lake_number, Error *error) {
    const char *temporary;
    NameEnding ending;
    TRY(results_writer_seal(writer, &temporary, error));
    TRY(ending_for(temporary, &ending, error));
    Text path = {0};
    text_format(&path, "%s.%d%s", folder->owned, lake_number, ending.text);
    Status status = text_status(&path, error);
    if (status == PCCTP_OK)
        status = results_writer_commit(writer, path.data, error);
    text_free(&path);
    return status;
}

Status shard_verify(const char *path, bool *intact, Error *error) {
    NameEnding ending;
    TRY(ending_for(path, &ending, error));
    *intact = strstr(path_name(path), ending.text) != NULL;
    return PCCTP_OK;
}
