#include "imagery/safe.h"

#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Scene scene = {0};
    Arena arena = {0};
    accepted(safe_parse((const char *)data, size, &scene, &arena, &error), &error);
    arena_free(&arena);
    return 0;
}
