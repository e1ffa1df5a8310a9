#include "roadmap/candidates.h"

#include "roadmap/candidate_screen.h"

typedef struct {
    Flood *flood;
    const Waters *waters;
    CandidateList found; /* from the cell in hand */
    CellList cells;
    int *latest_to_body; /* by body, one past the place in `to_specks` of the latest way to it */
} Finder;

/* A pinch crosses doubtful water alone. A way that also ran over certain water would be several
 * such crossings in a row, and by the triangle inequality one of them is itself a short cut. */
static FloodRules crossing_rules(const Waters *waters) {
    double limit = pixels_in(waters, waters->options.pinch_length_m) * STEP_STRAIGHT + 0.5;
    return (FloodRules){.onto = CELL_WATER,
                        .through = CELL_DOUBTFUL,
                        .beside = CELL_WATER,
                        .limit = (int)fmin(limit, FLOOD_NO_LIMIT / 10.0)};
}

bool candidate_trace(Flood *flood, const Candidate *candidate, CellList *path) {
    FloodRules rules = crossing_rules(flood->waters);
    rules.limit = candidate->cost;
    return flood_from(flood, candidate->from, &rules) && flood_trace(flood, candidate->to, path);
}

static bool is_in_one_body(const Waters *waters, const Candidate *candidate) {
    return waters->body_of[candidate->from] == waters->body_of[candidate->to];
}

static bool touches_speck(const Waters *waters, const Candidate *candidate) {
    return (waters->flags[candidate->from] | waters->flags[candidate->to]) & CELL_DOUBTFUL;
}

static int longest_safe_way(const Waters *waters, const Candidate *candidate) {
    return (int)(waters->options.pinch_detour * candidate->cost);
}

static bool gather_ends(Finder *finder, int source) {
    const Waters *waters = finder->waters;
    Flood *flood = finder->flood;
    FloodRules rules = crossing_rules(waters);
    if (!flood_from(flood, source, &rules))
        return false;
    Window reach = window_around(waters, source, candidate_reach(waters));
    finder->found.count = 0;
    for (int i = 1; i < flood->reached.count; i++) {
        int cell = flood->reached.items[i];
        if (cell < source || !(waters->flags[cell] & CELL_RIM))
            continue;
        int column = cell_column(waters, cell);
        if (column < reach.left || column > reach.right || cell_row(waters, cell) > reach.bottom)
            continue;
        Candidate candidate = {source, cell, flood_cost(flood, cell), 1};
        if (touches_speck(waters, &candidate) && is_in_one_body(waters, &candidate))
            continue;
        if (!ARRAY_PUSH(&finder->found, candidate))
            return false;
    }
    return true;
}

/* Drops the ends that the cells flagged `over` reach without much of a detour. */
static bool drop_safely_joined(Finder *finder, int source, int over) {
    CandidateList *found = &finder->found;
    FloodRules rules = {.onto = over, .through = over, .beside = CELL_CERTAIN};
    finder->cells.count = 0;
    for (int i = 0; i < found->count; i++) {
        const Candidate *candidate = &found->items[i];
        if (!is_in_one_body(finder->waters, candidate))
            continue;
        int longest = longest_safe_way(finder->waters, candidate);
        rules.limit = longest > rules.limit ? longest : rules.limit;
        if (!ARRAY_PUSH(&finder->cells, candidate->to))
            return false;
    }
    rules.goals = finder->cells.items;
    rules.goal_count = finder->cells.count;
    if (rules.goal_count == 0)
        return true;
    if (!flood_from(finder->flood, source, &rules))
        return false;
    int kept = 0;
    for (int i = 0; i < found->count; i++)
        if (flood_cost(finder->flood, found->items[i].to) >
            longest_safe_way(finder->waters, &found->items[i]))
            found->items[kept++] = found->items[i];
    found->count = kept;
    return true;
}

static bool rate_found(Finder *finder, int source) {
    FloodRules rules = crossing_rules(finder->waters);
    if (finder->found.count > 0 && !flood_from(finder->flood, source, &rules))
        return false;
    for (int i = 0; i < finder->found.count; i++) {
        Candidate *candidate = &finder->found.items[i];
        if (!flood_trace(finder->flood, candidate->to, &finder->cells))
            return false;
        for (int j = 0; j < finder->cells.count; j++) {
            float probability = cell_probability(finder->waters, finder->cells.items[j]);
            if (probability < candidate->least_probability)
                candidate->least_probability = probability;
        }
    }
    return true;
}

/* Only the best way to each speck can be of use, so the others are not stored. */
static bool add_to_specks(Finder *finder, Candidate candidate, CandidateList *to_specks) {
    int *place = &finder->latest_to_body[finder->waters->body_of[candidate.to]];
    if (*place > 0 && to_specks->items[*place - 1].from == candidate.from) {
        if (candidate_is_better(&candidate, &to_specks->items[*place - 1]))
            to_specks->items[*place - 1] = candidate;
        return true;
    }
    *place = to_specks->count + 1;
    return ARRAY_PUSH(to_specks, candidate);
}

static bool search_from(Finder *finder, int source, CandidateList *candidates,
                        CandidateList *to_specks) {
    /* Most ends are just along the shore, which the rim shows far sooner than all the water. */
    if (!gather_ends(finder, source) || !drop_safely_joined(finder, source, CELL_RIM) ||
        !drop_safely_joined(finder, source, CELL_CERTAIN) || !rate_found(finder, source))
        return false;
    for (int i = 0; i < finder->found.count; i++) {
        Candidate candidate = finder->found.items[i];
        if (touches_speck(finder->waters, &candidate) ? !add_to_specks(finder, candidate, to_specks)
                                                      : !ARRAY_PUSH(candidates, candidate))
            return false;
    }
    return true;
}

static bool touches_doubtful_water(const Flood *flood, int cell) {
    int flags = 0;
    for (int direction = 0; direction < 8; direction++)
        flags |= flood->waters->flags[cell + flood->offsets[direction]];
    return flags & CELL_DOUBTFUL;
}

static bool list_sources(const Flood *flood, Stop stop, CellList *sources) {
    const uint8_t *flags = flood->waters->flags;
    for (int cell = 0, count = flood->waters->cell_count; cell < count; cell++)
        if (flags[cell] & CELL_RIM && touches_doubtful_water(flood, cell) &&
            !ARRAY_PUSH(sources, cell))
            return false;
    FloodRules rules = crossing_rules(flood->waters);
    return candidate_screen(flood, &rules, stop, sources);
}

Status candidates_find(Flood *flood, Stop stop, CandidateList *candidates, CandidateList *to_specks,
                       Error *error) {
    const Waters *waters = flood->waters;
    Finder finder = {flood, waters, .latest_to_body = NEW(int, waters->bodies.count)};
    CellList sources = {0};
    bool is_ready = finder.latest_to_body && list_sources(flood, stop, &sources);
    Status status = is_ready ? PCCTP_OK : FAIL_NO_MEMORY(error);
    for (int i = 0; status == PCCTP_OK && i < sources.count; i++) {
        if (i % 1024 == 0 && stop_requested(stop))
            status = FAIL(error, PCCTP_STOPPED, "stopped");
        else if (!search_from(&finder, sources.items[i], candidates, to_specks))
            status = FAIL_NO_MEMORY(error);
        else if (candidates->count + to_specks->count > MOST_CANDIDATES)
            status = FAIL(error, PCCTP_OVER_LIMIT,
                          "more than the limit of %d pinch candidates; if the mask is speckled, "
                          "lower graph.certain_water",
                          MOST_CANDIDATES);
    }
    free(sources.items);
    free(finder.found.items);
    free(finder.cells.items);
    free(finder.latest_to_body);
    return status;
}
