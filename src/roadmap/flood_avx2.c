/* Whether a step gains anything cannot be predicted, so the plain loop spends most of its time on
 * wrong guesses. Here it is split into four without branches. Only the third changes labels, and it
 * takes the steps in the plain loop's order, so ties fall the same way. */
#include "roadmap/flood_bucket.h"

#if defined(__x86_64__)

#include <immintrin.h>
#include <string.h>

#define AVX2 SIMD_TARGET_AVX2 SIMD_INLINE

typedef __m256i Eight; /* ints */
enum { LANES = 8 };

AVX2 Eight load(const int *values) {
    return _mm256_loadu_si256((const Eight *)values);
}

AVX2 Eight all(int value) {
    return _mm256_set1_epi32(value);
}

/* A bit for each lane. */
AVX2 unsigned less(Eight a, Eight b) {
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a)));
}

AVX2 unsigned first_lanes(int count) {
    return _bzhi_u32((1 << LANES) - 1, (unsigned)(count < LANES ? count : LANES));
}

/* Writes the chosen lanes, and after them whatever fills eight places. */
AVX2 void store_chosen(const Flood *flood, int *to, Eight values, unsigned chosen) {
    Eight order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)flood->set_bits[chosen]));
    _mm256_storeu_si256((Eight *)to, _mm256_permutevar8x32_epi32(values, order));
}

AVX2 void append(const Flood *flood, Steps *steps, Eight cells, Eight labels, unsigned chosen) {
    store_chosen(flood, steps->cells + steps->count, cells, chosen);
    store_chosen(flood, steps->labels + steps->count, labels, chosen);
    steps->count += __builtin_popcount(chosen);
}

/* Moves the cells that are due out of `waiting`. */
AVX2 ptrdiff_t fill_bucket(const Flood *flood, int level, Steps *waiting, int *bucket) {
    ptrdiff_t count = waiting->count, due_count = 0;
    waiting->count = 0;
    for (ptrdiff_t i = 0; i < count; i += LANES) {
        Eight cells = load(waiting->cells + i), labels = load(waiting->labels + i);
        unsigned real = first_lanes((int)(count - i));
        unsigned due = less(labels, all((level + 1) * BUCKET_LABELS)) & real;
        store_chosen(flood, bucket + due_count, cells, due);
        due_count += __builtin_popcount(due);
        append(flood, waiting, cells, labels, real & ~due);
    }
    return due_count;
}

/* Four flags or labels are read from each of three rows, and then put in the directions' order. The
 * last row starts a cell sooner, so that nothing is read past the border. */
enum { NW, N, NE, W = 4, E = 6, SW = 9, S, SE };

/* A bit for each direction. */
AVX2 unsigned forbidden_steps(const uint8_t *at, ptrdiff_t stride, __m128i onto_and_beside) {
    int32_t above, level, below;
    memcpy(&above, at - stride - 1, sizeof above);
    memcpy(&level, at - 1, sizeof level);
    memcpy(&below, at + stride - 2, sizeof below);
    __m128i flags =
        _mm_shuffle_epi8(_mm_setr_epi32(above, level, below, 0),
                         _mm_setr_epi8(E, W, S, N, SE, SW, NE, NW, E, W, E, W, S, S, N, N));
    unsigned lacking =
        (unsigned)_mm_movemask_epi8(_mm_cmpeq_epi8(flags & onto_and_beside, _mm_setzero_si128()));
    return lacking | (lacking >> 4 & lacking >> 8 & 0xf0);
}

AVX2 Eight neighbours_labels(const int *at, ptrdiff_t stride) {
    Eight outer =
        _mm256_loadu2_m128i((const __m128i *)(at + stride - 2), (const __m128i *)(at - stride - 1));
    outer = _mm256_permutevar8x32_epi32(outer,
                                        _mm256_setr_epi32(0, 0, S - 4, N, SE - 4, SW - 4, NE, NW));
    __m128i level = _mm_shuffle_epi32(_mm_loadu_si128((const __m128i *)(at - 1)), E - W);
    return _mm256_blend_epi32(outer, _mm256_castsi128_si256(level), 3);
}

/* Those that would gain if no other were taken first. */
AVX2 void list_steps(const Flood *flood, const FloodRules *rules, int level, const int *bucket,
                     ptrdiff_t count, Steps *steps) {
    const uint8_t *flags = flood->waters->flags;
    const int *labels = flood->labels;
    ptrdiff_t stride = flood->waters->stride;
    __m128i onto_and_beside =
        _mm_unpacklo_epi64(_mm_set1_epi8((char)rules->onto), _mm_set1_epi8((char)rules->beside));
    Eight too_dear = all((rules->limit + 1) * DIRECTIONS), cost_bits = all(-DIRECTIONS);
    Eight offsets = load(flood->offsets);
    for (const int *next = bucket; next < bucket + count; next++) {
        int cell = *next;
        if (labels[cell] < level * BUCKET_LABELS)
            continue;
        Eight offers = _mm256_add_epi32(all(labels[cell]) & cost_bits,
                                        load(flood->step_labels[(flags[cell] & CELL_OPEN) != 0]));
        Eight known = neighbours_labels(labels + cell, stride) & cost_bits;
        unsigned gains = less(offers, _mm256_min_epi32(known, too_dear)) &
                         ~forbidden_steps(flags + cell, stride, onto_and_beside);
        append(flood, steps, _mm256_add_epi32(all(cell), offsets), offers, gains);
    }
}

AVX2 void take_steps(Steps steps, int *labels, int *replaced) {
    for (ptrdiff_t i = 0; i < steps.count; i++) {
        int cell = steps.cells[i], label = steps.labels[i], known = replaced[i] = labels[cell];
        labels[cell] = known ^ ((known ^ label) & -is_cheaper(label, known)); /* no branch */
    }
}

AVX2 void queue_steps(Flood *flood, const FloodRules *rules, Steps steps, const int *replaced,
                      Steps *waiting) {
    const uint8_t *flags = flood->waters->flags;
    CellList reached = flood->reached;
    bool has_dead_ends = rules->onto & ~rules->through;
    for (ptrdiff_t i = 0; i < steps.count; i += LANES) {
        Eight cells = load(steps.cells + i), labels = load(steps.labels + i);
        Eight known = load(replaced + i);
        unsigned real = first_lanes((int)(steps.count - i));
        unsigned first = less(all(NO_LABEL - 1), known) & real;
        store_chosen(flood, reached.items + reached.count, cells, first);
        reached.count += __builtin_popcount(first);
        unsigned waits = less(labels | all(BUCKET_LABELS - 1), known) & real;
        for (unsigned rest = has_dead_ends ? waits : 0; rest; rest &= rest - 1) {
            int lane = __builtin_ctz(rest);
            waits ^= (unsigned)!(flags[steps.cells[i + lane]] & rules->through) << lane;
        }
        append(flood, waiting, cells, labels, waits);
    }
    flood->reached.count = reached.count;
}

SIMD_TARGET_AVX2 void flood_empty_bucket_avx2(Flood *flood, const FloodRules *rules, int level) {
    Steps waiting = flood->waiting, steps = flood->steps;
    int *scratch = flood->scratch;
    list_steps(flood, rules, level, scratch, fill_bucket(flood, level, &waiting, scratch), &steps);
    take_steps(steps, flood->labels, scratch);
    queue_steps(flood, rules, steps, scratch, &waiting);
    flood->waiting.count = waiting.count;
}

#endif
