#include "base/checksum.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

void checksum_add(Checksum *checksum, const void *bytes, size_t size) {
    checksum->crc = (uint32_t)crc32_z(checksum->crc, bytes, size);
    checksum->size += size;
}

void checksum_add_string(Checksum *checksum, const char *string) {
    checksum_add(checksum, string, strlen(string) + 1);
}

Status checksum_add_file(Checksum *checksum, const char *path, Error *error) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    char block[1 << 17];
    ssize_t size = -1;
    while (file >= 0 && (size = read(file, block, sizeof block)) > 0)
        checksum_add(checksum, block, (size_t)size);
    Status status = size == 0
                        ? PCCTP_OK
                        : FAIL(error, PCCTP_IO_FAILED, "cannot read %s: %s", path, strerror(errno));
    if (file >= 0)
        close(file);
    return status;
}

ChecksumText checksum_text(Checksum checksum) {
    ChecksumText out;
    snprintf(out.text, sizeof out.text, "crc32 %08" PRIx32 " of %" PRIu64 " bytes", checksum.crc,
             checksum.size);
    return out;
}
