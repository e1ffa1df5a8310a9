#include "roadmap/cluster.h"

/* A candidate's far end, filed under its `from`. */
typedef struct {
    int column, row, body;
    int candidate;
} Entry;

/* The entries under one cell. Those in no cluster yet come first, so that the search for a growing
 * cluster's neighbours does not meet its members over and over. */
typedef struct {
    int first, count, unclaimed;
} Shelf;

typedef struct {
    int columns, rows;
    double distance;
} Offset;

typedef struct {
    const Waters *waters;
    const CandidateList *candidates;
    double radius;
    ARRAY(Offset) disc; /* nearest first */
    int *shelf_of;      /* by cell; shelf 0 is empty */
    ARRAY(Shelf) shelves;
    Entry *entries;
    bool *claimed;
    int *members, member_count; /* of the cluster in hand */
} Clusterer;

static int compare_offsets(const void *one, const void *other) {
    const Offset *a = one, *b = other;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    return a->rows != b->rows ? a->rows - b->rows : a->columns - b->columns;
}

static bool make_disc(Clusterer *clusterer) {
    int reach = (int)clusterer->radius;
    for (int rows = -reach; rows <= reach; rows++)
        for (int columns = -reach; columns <= reach; columns++) {
            Offset offset = {columns, rows, sqrt(columns * columns + rows * rows)};
            if (offset.distance <= clusterer->radius && !ARRAY_PUSH(&clusterer->disc, offset))
                return false;
        }
    if (clusterer->disc.count > 1)
        qsort(clusterer->disc.items, clusterer->disc.count, sizeof(Offset), compare_offsets);
    return true;
}

static bool fill_shelves(Clusterer *clusterer) {
    const Waters *waters = clusterer->waters;
    if (!ARRAY_PUSH(&clusterer->shelves, (Shelf){0}))
        return false;
    for (int i = 0; i < clusterer->candidates->count; i++) {
        int from = clusterer->candidates->items[i].from, to = clusterer->candidates->items[i].to;
        if (clusterer->shelf_of[from] == 0) {
            clusterer->shelf_of[from] = clusterer->shelves.count;
            if (!ARRAY_PUSH(&clusterer->shelves, (Shelf){.first = i}))
                return false;
        }
        Shelf *shelf = &clusterer->shelves.items[clusterer->shelf_of[from]];
        shelf->unclaimed = ++shelf->count;
        clusterer->entries[i] =
            (Entry){cell_column(waters, to), cell_row(waters, to), waters->body_of[to], i};
    }
    return true;
}

static Entry entry_for(const Waters *waters, int cell) {
    return (Entry){cell_column(waters, cell), cell_row(waters, cell), waters->body_of[cell], 0};
}

static Shelf *shelf_beside(const Clusterer *clusterer, Entry end, Offset offset) {
    const Waters *waters = clusterer->waters;
    int column = end.column + offset.columns, row = end.row + offset.rows;
    if (column < 0 || column >= waters->mask->grid.width || row < 0 ||
        row >= waters->mask->grid.height)
        return NULL;
    int cell = cell_at(waters, column, row);
    return clusterer->shelf_of[cell] > 0 && waters->body_of[cell] == end.body
               ? &clusterer->shelves.items[clusterer->shelf_of[cell]]
               : NULL;
}

static bool is_within(Entry a, Entry b, double radius) {
    int columns = a.column - b.column, rows = a.row - b.row;
    return columns * columns + rows * rows <= radius * radius && a.body == b.body;
}

static bool pairs_with(const Clusterer *clusterer, const Entry ends[2], int index) {
    const Candidate *other = &clusterer->candidates->items[index];
    Entry from = entry_for(clusterer->waters, other->from);
    int columns = from.column - ends[0].column, rows = from.row - ends[0].row;
    double left = clusterer->radius - sqrt(columns * columns + rows * rows);
    return left >= 0 && from.body == ends[0].body &&
           is_within(entry_for(clusterer->waters, other->to), ends[1], left);
}

static bool is_core(const Clusterer *clusterer, const Entry ends[2]) {
    int missing = clusterer->waters->options.cluster_least;
    for (int i = 0; i < clusterer->disc.count; i++)
        for (int side = 0; side < 2; side++) {
            Offset offset = clusterer->disc.items[i];
            const Shelf *shelf = shelf_beside(clusterer, ends[side], offset);
            for (int j = 0; shelf && j < shelf->count; j++) {
                Entry entry = clusterer->entries[shelf->first + j];
                /* One that is near in both pairings counts once. */
                if (is_within(entry, ends[!side], clusterer->radius - offset.distance) &&
                    !(side == 1 && pairs_with(clusterer, ends, entry.candidate)) && --missing == 0)
                    return true;
            }
        }
    return false;
}

static void claim_neighbours(Clusterer *clusterer, const Entry ends[2]) {
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < clusterer->disc.count; i++) {
            Offset offset = clusterer->disc.items[i];
            Shelf *shelf = shelf_beside(clusterer, ends[side], offset);
            for (int j = shelf ? shelf->unclaimed - 1 : -1; j >= 0; j--) {
                Entry *entries = clusterer->entries + shelf->first, entry = entries[j];
                if (!is_within(entry, ends[!side], clusterer->radius - offset.distance))
                    continue;
                entries[j] = entries[--shelf->unclaimed];
                entries[shelf->unclaimed] = entry;
                clusterer->claimed[entry.candidate] = true;
                clusterer->members[clusterer->member_count++] = entry.candidate;
            }
        }
}

static void spread_from(Clusterer *clusterer, int index) {
    const Candidate *candidate = &clusterer->candidates->items[index];
    const Entry ends[2] = {entry_for(clusterer->waters, candidate->from),
                           entry_for(clusterer->waters, candidate->to)};
    if (is_core(clusterer, ends))
        claim_neighbours(clusterer, ends);
}

static int compare_ints(const void *one, const void *other) {
    return *(const int *)one - *(const int *)other;
}

/* Of equally good members the middle one, which in a straight strait is clear of both banks. */
static Candidate best_member(Clusterer *clusterer) {
    const Candidate *all = clusterer->candidates->items;
    int *members = clusterer->members, tied = 1;
    for (int i = 1; i < clusterer->member_count; i++) {
        if (candidate_is_better(&all[members[0]], &all[members[i]]))
            continue;
        if (candidate_is_better(&all[members[i]], &all[members[0]]))
            tied = 0;
        members[tied++] = members[i];
    }
    qsort(members, tied, sizeof *members, compare_ints);
    return all[members[tied / 2]];
}

static bool find_clusters(Clusterer *clusterer, CandidateList *chosen, CandidateList *lone) {
    const CandidateList *candidates = clusterer->candidates;
    for (int seed = 0; seed < candidates->count; seed++) {
        if (clusterer->claimed[seed])
            continue;
        clusterer->member_count = 0;
        spread_from(clusterer, seed);
        for (int i = 0; i < clusterer->member_count; i++)
            spread_from(clusterer, clusterer->members[i]);
        if (clusterer->member_count > 0 && !ARRAY_PUSH(chosen, best_member(clusterer)))
            return false;
    }
    for (int i = 0; i < candidates->count; i++)
        if (!clusterer->claimed[i] && !ARRAY_PUSH(lone, candidates->items[i]))
            return false;
    return true;
}

bool cluster_candidates(const Waters *waters, const CandidateList *candidates,
                        CandidateList *chosen, CandidateList *lone) {
    Clusterer clusterer = {
        .waters = waters,
        .candidates = candidates,
        .radius = pixels_in(waters, waters->options.cluster_radius_m) + 1e-9,
        .shelf_of = NEW(int, waters->cell_count),
        .entries = NEW(Entry, candidates->count),
        .claimed = NEW(bool, candidates->count),
        .members = NEW(int, candidates->count),
    };
    bool done = clusterer.shelf_of && clusterer.entries && clusterer.claimed && clusterer.members &&
                make_disc(&clusterer) && fill_shelves(&clusterer) &&
                find_clusters(&clusterer, chosen, lone);
    free(clusterer.disc.items);
    free(clusterer.shelf_of);
    free(clusterer.shelves.items);
    free(clusterer.entries);
    free(clusterer.claimed);
    free(clusterer.members);
    return done;
}
