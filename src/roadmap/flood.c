#include "roadmap/flood.h"

#include <string.h>

#include "roadmap/flood_bucket.h"

bool flood_init(Flood *flood, const Waters *waters) {
    *flood = (Flood){.waters = waters};
    int *labels = flood->labels = malloc(sizeof(int) * (size_t)waters->cell_count);
    if (!labels)
        return false;
    int water_count = 0;
    for (int cell = 0, count = waters->cell_count; cell < count; cell++) {
        labels[cell] = NO_LABEL;
        water_count += (waters->flags[cell] & CELL_WATER) != 0;
    }
    for (int i = 0; i < DIRECTIONS; i++)
        flood->offsets[i] = direction_rows[i] * waters->stride + direction_columns[i];
    for (int set = 0; set < COUNT_OF(flood->set_bits); set++)
        for (int bit = 0, count = 0; bit < DIRECTIONS; bit++)
            if (set >> bit & 1)
                flood->set_bits[set][count++] = (uint8_t)bit;
    return ARRAY_RESERVE(&flood->reached, water_count + DIRECTIONS);
}

void flood_free(Flood *flood) {
    free(flood->labels);
    free(flood->reached.items);
    free(flood->waiting.cells);
}

/* Room for every step out of this many cells, and a vector more. */
static bool reserve_steps(Flood *flood, int cell_count) {
    int wanted = DIRECTIONS * (cell_count + 1);
    if (wanted <= flood->capacity)
        return true;
    ptrdiff_t capacity = 2 * (ptrdiff_t)wanted;
    int *block = capacity < INT32_MAX ? NEW(int, 5 * capacity) : NULL;
    if (!block)
        return false;
    Steps old = flood->waiting;
    flood->waiting = (Steps){block, block + capacity, old.count};
    flood->steps = (Steps){block + 2 * capacity, block + 3 * capacity, 0};
    flood->scratch = block + 4 * capacity;
    flood->capacity = (int)capacity;
    if (old.count > 0) {
        memcpy(flood->waiting.cells, old.cells, sizeof(int) * (size_t)old.count);
        memcpy(flood->waiting.labels, old.labels, sizeof(int) * (size_t)old.count);
    }
    free(old.cells);
    return true;
}

static inline void wait_for_bucket(Steps *waiting, int cell, int label) {
    waiting->cells[waiting->count] = cell;
    waiting->labels[waiting->count++] = label;
}

static inline void step_from(Flood *flood, const FloodRules *rules, int cell) {
    const uint8_t *flags = flood->waters->flags;
    const int *step_labels = flood->step_labels[(flags[cell] & CELL_OPEN) != 0];
    int *labels = flood->labels, base = flood_cost(flood, cell) * DIRECTIONS;
    int stride = flood->waters->stride;
#pragma GCC unroll 8
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        int next = cell + direction_rows[direction] * stride + direction_columns[direction];
        int label = base + step_labels[direction], known = labels[next];
        if (!is_cheaper(label, known) || label >= (rules->limit + 1) * DIRECTIONS ||
            !flood_may_step(flags, rules, cell, next, direction))
            continue;
        if (known == NO_LABEL)
            flood->reached.items[flood->reached.count++] = next;
        /* A cell that gets cheaper within its bucket is waiting for it already. */
        if (in_earlier_bucket(label, known) && flags[next] & rules->through)
            wait_for_bucket(&flood->waiting, next, label);
        labels[next] = label;
    }
}

static void empty_bucket(Flood *flood, const FloodRules *rules, int level) {
#if defined(__x86_64__)
    if (flood->waters->simd >= SIMD_AVX2) {
        flood_empty_bucket_avx2(flood, rules, level);
        return;
    }
#endif
    Steps waiting = flood->waiting, later = {waiting.cells, waiting.labels, 0};
    int *bucket = flood->scratch, count = 0;
    for (ptrdiff_t i = 0; i < waiting.count; i++) {
        int cell = waiting.cells[i], label = waiting.labels[i];
        bool is_due = label < (level + 1) * BUCKET_LABELS;
        bucket[count] = later.cells[later.count] = cell;
        later.labels[later.count] = label;
        count += is_due;
        later.count += !is_due;
    }
    flood->waiting = later;
    for (int i = 0; i < count; i++)
        if (flood->labels[bucket[i]] >= level * BUCKET_LABELS) /* or it was reached more cheaply */
            step_from(flood, rules, bucket[i]);
}

static void forget_last_flood(Flood *flood) {
#pragma GCC unroll 8
    for (int i = 0, count = flood->reached.count; i < count; i++)
        flood->labels[flood->reached.items[i]] = NO_LABEL;
    flood->reached.count = 0;
    flood->waiting.count = 0;
}

bool flood_from(Flood *flood, int source, const FloodRules *rules) {
    forget_last_flood(flood);
    flood->beside = rules->beside;
    for (int i = 0; i < DIRECTIONS; i++) {
        int cost = is_diagonal(i) ? STEP_DIAGONAL : STEP_STRAIGHT;
        flood->step_labels[0][i] = (int)(cost * (1 + rules->shore_penalty)) * DIRECTIONS + i;
        flood->step_labels[1][i] = cost * DIRECTIONS + i;
    }
    flood->labels[source] = 0;
    flood->reached.items[flood->reached.count++] = source;
    if (!reserve_steps(flood, 1))
        return false;
    wait_for_bucket(&flood->waiting, source, 0);
    /* A goal's cost is final once its bucket is reached, since any further step leaves that bucket.
     */
    for (int level = 0, goal = 0; flood->waiting.count > 0; level++) {
        while (goal < rules->goal_count &&
               flood->labels[rules->goals[goal]] / BUCKET_LABELS <= level)
            if (++goal == rules->goal_count)
                return true;
        if (!reserve_steps(flood, (int)flood->waiting.count))
            return false;
        empty_bucket(flood, rules, level);
    }
    return true;
}

/* The wetter of the two cells that a diagonal step passes between, or 0 if both are certain. */
static int way_round_corner(const Flood *flood, int cell, int direction) {
    const Waters *waters = flood->waters;
    int previous = cell - flood->offsets[direction];
    int one = cell - direction_columns[direction], other = previous + direction_columns[direction];
    if (waters->flags[one] & waters->flags[other] & CELL_CERTAIN)
        return 0;
    if (!(waters->flags[one] & flood->beside))
        return other;
    if (!(waters->flags[other] & flood->beside))
        return one;
    return cell_probability(waters, one) >= cell_probability(waters, other) ? one : other;
}

bool flood_trace(const Flood *flood, int cell, CellList *path) {
    path->count = 0;
    for (int direction; flood->labels[cell] > 0; cell -= flood->offsets[direction]) {
        direction = flood->labels[cell] % DIRECTIONS;
        int corner = is_diagonal(direction) ? way_round_corner(flood, cell, direction) : 0;
        if (!ARRAY_PUSH(path, cell) || (corner && !ARRAY_PUSH(path, corner)))
            return false;
    }
    return ARRAY_PUSH(path, cell);
}
