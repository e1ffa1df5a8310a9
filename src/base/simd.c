#include "base/simd.h"

#include <stdlib.h>
#include <string.h>

const char *const simd_names[SIMD_LEVELS] = {"portable", "avx2", "avx512"};

static SimdLevel best_supported(void) {
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2"))
        return SIMD_PORTABLE;
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return SIMD_AVX512;
    return SIMD_AVX2;
#else
    return SIMD_PORTABLE;
#endif
}

SimdLevel simd_level(void) {
    SimdLevel best = best_supported();
    const char *wanted = getenv("PCCTP_SIMD");
    for (SimdLevel level = SIMD_PORTABLE; wanted && level < best; level++)
        if (strcmp(wanted, simd_names[level]) == 0)
            return level;
    return best;
}
