#include "water/ndwi.h"

#include <string.h>

/* Dark water can be zero or negative in either band. Dividing by no less than this keeps the sign
 * of green minus near infrared, and keeps noise from filling the histogram's ends. */
enum { LEAST_SUM = 100 };

SIMD_INLINE int32_t at_least(int32_t value, int32_t least) {
    return value < least ? least : value;
}

SIMD_INLINE int32_t at_most(int32_t value, int32_t most) {
    return value > most ? most : value;
}

SIMD_INLINE void encode(const int16_t *restrict greens, const int16_t *restrict nirs,
                        const uint8_t *restrict classes, Visibility visibility, int count,
                        uint8_t *restrict codes) {
    for (int i = 0; i < count; i++) {
        int32_t green = greens[i], nir = nirs[i], scl = classes[i];
        int32_t sum = at_least(green + nir, LEAST_SUM);
        int32_t scaled = (green - nir + sum) * (NDWI_BINS / 2);
        int32_t bin = (int32_t)((float)scaled / (float)sum);
        bin = at_most(at_least(bin, 0), NDWI_BINS - 1);
        int32_t white = (green >= visibility.white) & (3 * nir < 4 * green);
        int32_t hidden = (int32_t)((visibility.hidden_classes >> scl) & 1) | white;
        bin = at_least(bin, hidden * CODE_HIDDEN);
        codes[i] = (uint8_t)at_least(bin, (scl == SCL_NO_DATA) * CODE_NO_DATA);
    }
}
SIMD_VARIANTS(encode,
              (const int16_t *restrict greens, const int16_t *restrict nirs,
               const uint8_t *restrict classes, Visibility visibility, int count,
               uint8_t *restrict codes),
              (greens, nirs, classes, visibility, count, codes));

void ndwi_encode(SimdLevel level, const ScenePixels *pixels, Visibility visibility, int count,
                 uint8_t *codes) {
    encode_variants[level](pixels->green, pixels->nir, pixels->classes, visibility, count, codes);
}

SIMD_INLINE void preview(const uint8_t *classes, uint32_t hidden_classes, const uint8_t *codes,
                         int count, Coverage *coverage) {
    uint32_t covered = 0, hidden = 0;
    for (int i = 0; i < count; i++) {
        uint32_t scl = classes[i], fills = (codes[i] == CODE_NO_DATA) & (scl != SCL_NO_DATA);
        covered += fills;
        hidden += fills & (hidden_classes >> scl);
    }
    *coverage = (Coverage){(int)covered, (int)hidden};
}
SIMD_VARIANTS(preview,
              (const uint8_t *classes, uint32_t hidden_classes, const uint8_t *codes, int count,
               Coverage *coverage),
              (classes, hidden_classes, codes, count, coverage));

Coverage ndwi_preview(SimdLevel level, const uint8_t *classes, Visibility visibility,
                      const uint8_t *codes, int count) {
    Coverage coverage;
    preview_variants[level](classes, visibility.hidden_classes, codes, count, &coverage);
    return coverage;
}

SIMD_INLINE void fill(uint8_t *restrict codes, const uint8_t *restrict more, int count,
                      int *filled) {
    int changed = 0;
    for (int i = 0; i < count; i++) {
        uint8_t old = codes[i], offered = more[i], code = old == CODE_NO_DATA ? offered : old;
        changed += code != old;
        codes[i] = code;
    }
    *filled = changed;
}
SIMD_VARIANTS(fill, (uint8_t *restrict codes, const uint8_t *restrict more, int count, int *filled),
              (codes, more, count, filled));

int ndwi_fill(SimdLevel level, uint8_t *codes, const uint8_t *more, int count) {
    int filled;
    fill_variants[level](codes, more, count, &filled);
    return filled;
}

/* Neighbours often share a bin, and each count would wait for the one before. So they go to
 * separate tables; only the sum of the tables can use vectors. */
SIMD_INLINE void tally(const uint8_t *restrict codes, int count, int *restrict histogram) {
    enum { TABLES = 8 };
    int tables[TABLES][CODES] = {{0}};
    int i = 0;
    for (; i + TABLES <= count; i += TABLES)
        for (int table = 0; table < TABLES; table++)
            tables[table][codes[i + table]]++;
    for (; i < count; i++)
        tables[0][codes[i]]++;
    memset(histogram, 0, CODES * sizeof *histogram);
    for (int table = 0; table < TABLES; table++)
        for (int code = 0; code < CODES; code++)
            histogram[code] += tables[table][code];
}
SIMD_VARIANTS(tally, (const uint8_t *restrict codes, int count, int *restrict histogram),
              (codes, count, histogram));

void ndwi_histogram(SimdLevel level, const uint8_t *codes, int count, int histogram[CODES]) {
    tally_variants[level](codes, count, histogram);
}

SIMD_INLINE void vote(const uint8_t *restrict codes, uint8_t first_water, int count,
                      uint16_t *restrict seen, uint16_t *restrict water) {
    for (int i = 0; i < count; i++) {
        seen[i] = (uint16_t)(seen[i] + (codes[i] < NDWI_BINS));
        water[i] = (uint16_t)(water[i] + ((codes[i] < NDWI_BINS) & (codes[i] >= first_water)));
    }
}
SIMD_VARIANTS(vote,
              (const uint8_t *restrict codes, uint8_t first_water, int count,
               uint16_t *restrict seen, uint16_t *restrict water),
              (codes, first_water, count, seen, water));

void ndwi_vote(SimdLevel level, const uint8_t *codes, int first_water, int count, uint16_t *seen,
               uint16_t *water) {
    vote_variants[level](codes, (uint8_t)first_water, count, seen, water);
}
