#include "roadmap/lane_flood.h"

#include "base/pages.h"

bool lane_flood_init(LaneFlood *flood, const Flood *plain, const FloodRules *rules,
                     const Nodes *nodes) {
    size_t count = (size_t)nodes->cells.count;
    *flood = (LaneFlood){malloc(count * sizeof *flood->neighbours),
                         pages_allocate(count * sizeof(Lanes)), .simd = plain->waters->simd};
    if (!flood->neighbours || !flood->costs)
        return false;
    for (int i = 0; i < FLOOD_LANES; i++)
        flood->unreached.lane[i] = (int16_t)(rules->limit + 1);
    const uint8_t *flags = plain->waters->flags;
    const FloodRules own_rules = *rules;
    for (int node = 0; node < nodes->cells.count; node++) {
        int cell = nodes->cells.items[node];
        flood->costs[node] = flood->unreached;
        if (node == 0 || !(flags[cell] & own_rules.onto))
            continue;
#pragma GCC unroll 8
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            int next = cell + plain->offsets[direction];
            flood->neighbours[node][direction] =
                nodes->of_cell[next] & -flood_may_step(flags, &own_rules, cell, next, direction);
        }
    }
    return true;
}

void lane_flood_free(LaneFlood *flood) {
    free(flood->neighbours);
    free(flood->costs);
}

/* Forwards and backwards in turn. */
SIMD_INLINE void relax(LaneFlood flood, NodeSpan through, int most_passes) {
    for (int pass = 0, changed = 1; changed && pass < most_passes; pass++) {
        Lanes changes = {0};
        ptrdiff_t step = pass % 2 ? -1 : 1, at = pass % 2 ? through.count - 1 : 0;
        for (int left = through.count; left > 0; left--, at += step) {
            int node = through.items[at];
            Lanes best = lane_flood_costs(&flood, node), *costs = &flood.costs[node];
            for (int i = 0; i < FLOOD_LANES; i++) {
                changes.lane[i] |= (int16_t)(best.lane[i] ^ costs->lane[i]);
                costs->lane[i] = best.lane[i];
            }
        }
        changed = 0;
        for (int i = 0; i < FLOOD_LANES; i++)
            changed |= changes.lane[i];
    }
}

SIMD_VARIANTS(relax, (LaneFlood flood, NodeSpan through, int most_passes),
              (flood, through, most_passes));

void lane_flood_from(LaneFlood *flood, NodeSpan sources, NodeSpan through, int most_passes) {
    for (int i = 0; i < sources.count; i++)
        flood->costs[sources.items[i]].lane[i] = 0;
    relax_variants[flood->simd](*flood, through, most_passes);
}

void lane_flood_forget(LaneFlood *flood, NodeSpan sources, NodeSpan through) {
    Lanes *costs = flood->costs, unreached = flood->unreached;
    for (int i = 0; i < sources.count; i++)
        costs[sources.items[i]] = unreached;
    for (int i = 0; i < through.count; i++)
        costs[through.items[i]] = unreached;
}
