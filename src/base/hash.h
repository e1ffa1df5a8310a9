/* Hashes of bytes, for keys and stamps. Each mixes more into `hash`, which can start as 0. */
#pragma once

#include <string.h>

#include "base/random.h"

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + done,
               size - done < sizeof word ? size - done : sizeof word);
        hash = hash_mix(hash + word + 1);
    }
    return hash_mix(hash + size + 1);
}

static inline uint64_t hash_text(uint64_t hash, const char *text) {
    return hash_bytes(hash, text, text ? strlen(text) : 0);
}
