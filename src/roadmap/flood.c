#include "roadmap/flood.h"

/* The straight directions come first. */
static const int columns[8] = {1, -1, 0, 0, 1, -1, 1, -1};
static const int rows[8] = {0, 0, 1, -1, 1, 1, -1, -1};

bool flood_init(Flood *flood, const Waters *waters) {
    *flood = (Flood){.waters = waters};
    flood->cost = malloc(sizeof(int) * (size_t)waters->cell_count);
    flood->arrival = NEW(uint8_t, waters->cell_count);
    if (!flood->cost || !flood->arrival)
        return false;
    int water_count = 0;
    for (int cell = 0; cell < waters->cell_count; cell++) {
        flood->cost[cell] = FLOOD_UNREACHED;
        water_count += (waters->flags[cell] & CELL_WATER) != 0;
    }
    for (int direction = 0; direction < 8; direction++)
        flood->offsets[direction] = rows[direction] * waters->stride + columns[direction];
    return ARRAY_RESERVE(&flood->reached, water_count);
}

void flood_free(Flood *flood) {
    free(flood->cost);
    free(flood->arrival);
    free(flood->reached.items);
    for (int i = 0; i < FLOOD_BUCKETS; i++)
        free(flood->buckets[i].items);
}

_Static_assert((STEP_STRAIGHT & (STEP_STRAIGHT - 1)) == 0, "in_other_bucket needs a power of two");

/* A cost's bucket is its quotient by STEP_STRAIGHT, which is its high bits; two costs differ there
 * just when their exclusive or reaches STEP_STRAIGHT. FLOOD_UNREACHED is in no real cost's bucket.
 */
static inline bool in_other_bucket(int cost, int other) {
    return (cost ^ other) >= STEP_STRAIGHT;
}

/* Offers `cost` to the neighbours of `cell` in four directions. */
static inline __attribute__((always_inline)) bool step_from(Flood *flood, const FloodRules *rules,
                                                            int cell, int cost, bool diagonal) {
    if (cost > rules->limit)
        return true;
    const uint8_t *flags = flood->waters->flags;
    int *costs = flood->cost, stride = flood->waters->stride;
    CellList *bucket = &flood->buckets[(unsigned)cost / STEP_STRAIGHT % FLOOD_BUCKETS];
    if (!ARRAY_RESERVE(bucket, bucket->count + 4))
        return false;
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        int direction = diagonal ? 4 + i : i;
        int across = cell + columns[direction], next = across + rows[direction] * stride;
        int known = costs[next];
        if (cost >= known || !(flags[next] & rules->onto))
            continue;
        if (diagonal && !((flags[across] | flags[next - columns[direction]]) & rules->beside))
            continue;
        if (known == FLOOD_UNREACHED)
            flood->reached.items[flood->reached.count++] = next;
        /* A cell that gets cheaper within its bucket is waiting there already. */
        if (in_other_bucket(known, cost) && flags[next] & rules->through)
            bucket->items[bucket->count++] = next;
        costs[next] = cost;
        flood->arrival[next] = (uint8_t)direction;
    }
    return true;
}

static bool empty_bucket(Flood *flood, FloodRules rules, int level) {
    const int straight[2] = {(int)(STEP_STRAIGHT * (1 + rules.shore_penalty)), STEP_STRAIGHT};
    const int diagonal[2] = {(int)(STEP_DIAGONAL * (1 + rules.shore_penalty)), STEP_DIAGONAL};
    CellList *bucket = &flood->buckets[level % FLOOD_BUCKETS];
    for (int i = 0; i < bucket->count; i++) {
        int cell = bucket->items[i], cost = flood->cost[cell];
        bool open = flood->waters->flags[cell] & CELL_OPEN;
        if (cost < level * STEP_STRAIGHT)
            continue; /* it has since been reached more cheaply */
        if (!step_from(flood, &rules, cell, cost + straight[open], false) ||
            !step_from(flood, &rules, cell, cost + diagonal[open], true))
            return false;
    }
    bucket->count = 0;
    return true;
}

static void forget_last_flood(Flood *flood) {
    for (int i = 0, count = flood->reached.count; i < count; i++)
        flood->cost[flood->reached.items[i]] = FLOOD_UNREACHED;
    flood->reached.count = 0;
    for (int i = 0; i < FLOOD_BUCKETS; i++)
        flood->buckets[i].count = 0;
}

bool flood_from(Flood *flood, int source, const FloodRules *rules) {
    forget_last_flood(flood);
    flood->beside = rules->beside;
    flood->cost[source] = 0;
    flood->reached.items[flood->reached.count++] = source;
    if (!ARRAY_PUSH(&flood->buckets[0], source))
        return false;
    /* No step spans more than this many buckets, so after as many empty ones in a row all are
     * empty. A goal's cost is final once its bucket is reached, since any further step leaves that
     * bucket. */
    int longest_step = (int)(STEP_DIAGONAL * (1 + rules->shore_penalty)) / STEP_STRAIGHT + 1;
    for (int level = 0, idle = 0, goal = 0; idle < longest_step; level++) {
        while (goal < rules->goal_count && flood->cost[rules->goals[goal]] / STEP_STRAIGHT <= level)
            if (++goal == rules->goal_count)
                return true;
        idle = flood->buckets[level % FLOOD_BUCKETS].count > 0 ? 0 : idle + 1;
        if (!empty_bucket(flood, *rules, level))
            return false;
    }
    return true;
}

/* The wetter of the two cells that a diagonal step passes between, or 0 if both are certain. */
static int way_round_corner(const Flood *flood, int cell, int direction) {
    const Waters *waters = flood->waters;
    int previous = cell - flood->offsets[direction];
    int one = cell - columns[direction], other = previous + columns[direction];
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
    for (; flood->cost[cell] > 0; cell -= flood->offsets[flood->arrival[cell]]) {
        int direction = flood->arrival[cell];
        int corner = direction >= 4 ? way_round_corner(flood, cell, direction) : 0;
        if (!ARRAY_PUSH(path, cell) || (corner && !ARRAY_PUSH(path, corner)))
            return false;
    }
    return ARRAY_PUSH(path, cell);
}
