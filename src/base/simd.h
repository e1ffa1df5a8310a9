/* Vector instructions, chosen at run time because a cluster's nodes differ.
 *
 * Write a hot loop once, as a SIMD_INLINE function, and SIMD_VARIANTS compiles it for each level.
 * Every level must give identical results, so a loop may not reorder a floating-point sum. */
#pragma once

typedef enum { SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512, SIMD_LEVELS } SimdLevel;

extern const char *const simd_names[SIMD_LEVELS];

/* The best that this processor has, or a lower one named by the PCCTP_SIMD variable. */
SimdLevel simd_level(void);

#define SIMD_INLINE static inline __attribute__((always_inline))

/* Unlike fmin and fmax, compilers vectorise this. */
SIMD_INLINE double simd_clamp(double value, double least, double most) {
    value = value < least ? least : value;
    return value > most ? most : value;
}

#if defined(__x86_64__)
#define SIMD_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define SIMD_TARGET_AVX512                                                                         \
    __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx2,bmi,bmi2,popcnt")))
#else
#define SIMD_TARGET_AVX2
#define SIMD_TARGET_AVX512
#endif

/* Defines name_variants[SIMD_LEVELS] from `SIMD_INLINE void name parameters`. */
// NOLINTBEGIN(bugprone-macro-parentheses): `parameters` and `arguments` bring their own
#define SIMD_VARIANTS(name, parameters, arguments)                                                 \
    static void name##_portable parameters {                                                       \
        name arguments;                                                                            \
    }                                                                                              \
    SIMD_TARGET_AVX2 static void name##_avx2 parameters {                                          \
        name arguments;                                                                            \
    }                                                                                              \
    SIMD_TARGET_AVX512 static void name##_avx512 parameters {                                      \
        name arguments;                                                                            \
    }                                                                                              \
    static void(*const name##_variants[SIMD_LEVELS])                                               \
        parameters = {name##_portable, name##_avx2, name##_avx512}
// NOLINTEND(bugprone-macro-parentheses)
