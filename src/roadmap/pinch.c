#include "roadmap/pinch.h"

#include "base/partition.h"
#include "roadmap/cluster.h"
#include "roadmap/smooth.h"

typedef struct {
    Waters *waters;
    Flood *flood;
    CandidateList chosen, lone, to_specks;
    CellList cells;
    Smoother smoother;
    float least_probability; /* under the path in hand */
} Maker;

static int compare_candidates(const void *one, const void *other) {
    const Candidate *a = one, *b = other;
    int order = candidate_is_better(b, a) - candidate_is_better(a, b);
    return order ? order : a->from != b->from ? a->from - b->from : a->to - b->to;
}

static bool joins_new_water(const Waters *waters, const Candidate *candidate, int *groups) {
    return partition_join(groups, waters->body_of[candidate->from], waters->body_of[candidate->to]);
}

/* Chooses, best first, the spare candidates whose two bodies nothing else joins (Kruskal). */
static bool choose_needed(Maker *maker, CandidateList *spare, int *groups) {
    if (spare->count > 1)
        qsort(spare->items, spare->count, sizeof(Candidate), compare_candidates);
    for (int i = 0; i < spare->count; i++)
        if (joins_new_water(maker->waters, &spare->items[i], groups) &&
            !ARRAY_PUSH(&maker->chosen, spare->items[i]))
            return false;
    return true;
}

static bool choose(Maker *maker, const CandidateList *candidates, int *groups) {
    if (!cluster_candidates(maker->waters, candidates, &maker->chosen, &maker->lone))
        return false;
    for (int i = 0; i < maker->chosen.count; i++)
        joins_new_water(maker->waters, &maker->chosen.items[i], groups);
    return choose_needed(maker, &maker->lone, groups) &&
           choose_needed(maker, &maker->to_specks, groups);
}

/* Marks, or clears, where smoothing may go: water as likely as the worst that the path crosses. */
static void mark_as_wet(Maker *maker, const Candidate *candidate, bool marked) {
    Waters *waters = maker->waters;
    Window window = window_around(waters, candidate->from, candidate->cost / STEP_STRAIGHT + 1);
    for (int row = window.top; row <= window.bottom; row++)
        for (int column = window.left; column <= window.right; column++) {
            int cell = cell_at(waters, column, row);
            waters->flags[cell] &= (uint8_t)~CELL_MARKED;
            if (marked && cell_probability(waters, cell) >= candidate->least_probability)
                waters->flags[cell] |= CELL_MARKED;
        }
}

static bool cover_pixel(void *context, int column, int row) {
    Maker *maker = context;
    int cell = cell_at(maker->waters, column, row);
    maker->waters->flags[cell] |= CELL_PINCH;
    maker->least_probability =
        fminf(maker->least_probability, cell_probability(maker->waters, cell));
    return true;
}

static bool add_pinch(Maker *maker, const Candidate *candidate, Pinches *pinches) {
    Waters *waters = maker->waters;
    if (!candidate_trace(maker->flood, candidate, &maker->cells))
        return false;
    mark_as_wet(maker, candidate, true);
    bool smoothed = smooth_path(&maker->smoother, waters, cell_centre(waters, candidate->to),
                                &maker->cells, cell_centre(waters, candidate->from), CELL_MARKED);
    mark_as_wet(maker, candidate, false);
    if (!smoothed)
        return false;
    const SpotList *path = &maker->smoother.path;
    maker->least_probability = 1;
    for (int i = 1; i < path->count; i++)
        line_visit(path->items[i - 1], path->items[i], PATH_CLEARANCE / 2, cover_pixel, maker);
    Pinch pinch = {
        .ends = {candidate->to, candidate->from},
        .length_m = spots_length(path->items, path->count) * waters->mask->grid.pixel_m,
        /* Digits past the sixth are only the mask's rounding. */
        .p_blocked = round((1.0 - maker->least_probability) * 1e6) / 1e6,
        .spots = arena_copy(&pinches->paths, path->items, sizeof(Point) * (size_t)path->count),
        .spot_count = path->count,
    };
    return pinch.spots && ARRAY_PUSH(&pinches->list, pinch);
}

static bool make_pinches(Maker *maker, const CandidateList *candidates, Pinches *pinches) {
    int body_count = maker->waters->bodies.count;
    int *groups = pinches->group_of_body = partition_create(body_count);
    if (!groups || !choose(maker, candidates, groups))
        return false;
    for (int body = 0; body < body_count; body++)
        groups[body] = partition_find(groups, body);
    for (int i = 0; i < maker->chosen.count; i++)
        if (!add_pinch(maker, &maker->chosen.items[i], pinches))
            return false;
    return true;
}

Status pinches_find(Waters *waters, Flood *flood, Stop stop, Pinches *pinches, Error *error) {
    Maker maker = {.waters = waters, .flood = flood};
    CandidateList candidates = {0};
    Status status = candidates_find(flood, stop, &candidates, &maker.to_specks, error);
    if (status == PCCTP_OK && !make_pinches(&maker, &candidates, pinches))
        status = FAIL_NO_MEMORY(error);
    free(candidates.items);
    free(maker.chosen.items);
    free(maker.lone.items);
    free(maker.to_specks.items);
    free(maker.cells.items);
    smoother_free(&maker.smoother);
    return status;
}

void pinches_free(Pinches *pinches) {
    free(pinches->list.items);
    free(pinches->group_of_body);
    arena_free(&pinches->paths);
}
