/* CRC-32 and size, as gzip and zip compute them: proof against accidents, not against forgery. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* All zeros is that of nothing. */
typedef struct {
    uint32_t crc;
    uint64_t size;
} Checksum;

typedef struct {
    char text[64];
} ChecksumText;

void checksum_add(Checksum *checksum, const void *bytes, size_t size);

/* With its NUL, which keeps neighbours apart. */
void checksum_add_string(Checksum *checksum, const char *string);
Status checksum_add_file(Checksum *checksum, const char *path, Error *error);

/* "crc32 cbf43926 of 9 bytes" */
ChecksumText checksum_text(Checksum checksum);
