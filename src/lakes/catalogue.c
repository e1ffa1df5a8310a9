#include "lakes/catalogue.h"

#include <stdio.h>
#include <string.h>

#include <cpl_hash_set.h>

#include "lakes/generator.h"
#include "lakes/scan.h"

enum { GENERATED_BY_DEFAULT = 50 };

const char *const lake_exclusion_names[LAKE_EXCLUSIONS] = {
    [LAKE_FILTERED] = "not selected by lakes.where or lakes.ids",
    [LAKE_NOT_A_POLYGON] = "not a polygon",
    [LAKE_OFF_THE_MAP] = "coordinates outside the layer's system (swapped, or set lakes.crs)",
    [LAKE_JOINED] = "joined to another piece of its lake",
    [LAKE_TOO_SMALL] = "too small",
    [LAKE_TOO_LARGE] = "too large",
    [LAKE_TOO_MANY_PIECES] = "cut into too many pieces",
    [LAKE_PAST_LIMIT] = "past lakes.limit",
};

typedef struct {
    const LakeOptions *options;
    LakeCatalogue *catalogue;
    Scan scan;
    int *next_piece;     /* for each candidate, the next of the same lake, or 0 */
    CPLHashSet *ids;     /* given out so far */
    CPLHashSet *missing; /* those of lakes.ids that are not found yet */
} Chooser;

static Status list_generated(const LakeOptions *options, uint64_t run_seed,
                             LakeCatalogue *catalogue, Error *error) {
    int count = options->ids.count > 0 ? options->ids.count : options->limit;
    catalogue->generated = true;
    catalogue->features_read = count > 0 ? count : GENERATED_BY_DEFAULT;
    for (int i = 0; i < catalogue->features_read; i++) {
        int number = options->ids.count > 0 ? generated_lake_number(options->ids.items[i]) : i + 1;
        if (number == 0)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "no file of lakes is given, and '%s' is not an id like generated-0001",
                        options->ids.items[i]);
        for (int before = 0; options->ids.count > 0 && before < i; before++)
            if (catalogue->entries.items[before].pieces[0].feature == number)
                return FAIL(error, PCCTP_BAD_INPUT, "lakes.ids names '%s' twice",
                            options->ids.items[i]);
        LakeEntry entry = {.box_area_m2 = generated_lake_box_area_m2(run_seed, number),
                           .piece_count = 1,
                           .pieces = {{.feature = number}}};
        generated_lake_id(number, entry.id);
        if (!ARRAY_PUSH(&catalogue->entries, entry))
            return FAIL_NO_MEMORY(error);
    }
    return PCCTP_OK;
}

/* A repeated id gets the lake's place among the candidates after it, as in "A17~42". */
static Status give_id(Chooser *chooser, int first, LakeEntry *entry, Error *error) {
    const char *id = chooser->scan.candidates.items[first].id;
    snprintf(entry->id, sizeof entry->id, "%s", id);
    for (int suffix = first + 1; CPLHashSetLookup(chooser->ids, entry->id); suffix++)
        snprintf(entry->id, sizeof entry->id, "%s~%d", id, suffix);
    char *kept = arena_copy(&chooser->scan.ids, entry->id, strlen(entry->id) + 1);
    if (!kept)
        return FAIL_NO_MEMORY(error);
    CPLHashSetInsert(chooser->ids, kept);
    return PCCTP_OK;
}

static Status choose_lake(Chooser *chooser, int first, Error *error) {
    const LakeOptions *options = chooser->options;
    LakeCatalogue *catalogue = chooser->catalogue;
    const LakeCandidate *candidates = chooser->scan.candidates.items;
    LakeEntry entry = {.piece_count = 1, .pieces = {candidates[first].piece}};
    Box box = candidates[first].box;
    for (int i = chooser->next_piece[first]; i > 0; i = chooser->next_piece[i]) {
        box = box_union(box, candidates[i].box);
        if (entry.piece_count < LAKE_MOST_PIECES)
            entry.pieces[entry.piece_count] = candidates[i].piece;
        entry.piece_count++;
        catalogue->left_out[LAKE_JOINED]++;
    }
    if (leave_out_by_size(box, options, catalogue))
        return PCCTP_OK;
    entry.box_area_m2 = box_size_m(box).x * box_size_m(box).y;
    entry.middle = (Point){(box.west + box.east) / 2, (box.south + box.north) / 2};
    TRY(give_id(chooser, first, &entry, error));

    if (entry.piece_count > LAKE_MOST_PIECES)
        catalogue->left_out[LAKE_TOO_MANY_PIECES]++;
    else if (options->ids.count > 0 && !CPLHashSetRemove(chooser->missing, entry.id))
        catalogue->left_out[LAKE_FILTERED]++;
    else if (options->limit > 0 && catalogue->entries.count == options->limit)
        catalogue->left_out[LAKE_PAST_LIMIT]++;
    else if (!ARRAY_PUSH(&catalogue->entries, entry))
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

static Status choose_lakes(Chooser *chooser, Error *error) {
    int count = chooser->scan.candidates.count;
    int *first_piece = NEW(int, count), *next_piece = NEW(int, count);
    Status status = first_piece && next_piece ? PCCTP_OK : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK) {
        seams_match(&chooser->scan.seams, first_piece, count);
        for (int i = count - 1; i > 0; i--) {
            if (first_piece[i] != i) {
                next_piece[i] = next_piece[first_piece[i]];
                next_piece[first_piece[i]] = i;
            }
        }
    }
    chooser->next_piece = next_piece;
    for (int i = 0; status == PCCTP_OK && i < count; i++)
        if (first_piece[i] == i)
            status = choose_lake(chooser, i, error);
    free(first_piece);
    free(next_piece);
    return status;
}

static Status check_chosen(const Chooser *chooser, Error *error) {
    const LakeOptions *options = chooser->options;
    const LakeCatalogue *catalogue = chooser->catalogue;
    const char *more = options->path.count > 1 ? " and the rest" : "";
    for (int i = 0; i < options->ids.count; i++)
        if (CPLHashSetLookup(chooser->missing, options->ids.items[i]))
            return FAIL(error, PCCTP_BAD_INPUT,
                        "%s%s: no lake that passes the filters has the id '%s'",
                        options->path.items[0], more, options->ids.items[i]);
    if (catalogue->entries.count > 0)
        return PCCTP_OK;
    Text reasons = {0};
    for (int i = 0; i < LAKE_EXCLUSIONS; i++)
        if (catalogue->left_out[i] > 0)
            text_format(&reasons, "; %lld %s", (long long)catalogue->left_out[i],
                        lake_exclusion_names[i]);
    error_set(error, "%s%s: no lake among %lld features%s", options->path.items[0], more,
              (long long)catalogue->features_read, text_string(&reasons));
    text_free(&reasons);
    return PCCTP_BAD_INPUT;
}

Status lake_catalogue_scan(const LakeOptions *options, uint64_t run_seed, Stop stop,
                           LakeCatalogue *catalogue, Error *error) {
    *catalogue = (LakeCatalogue){0};
    if (options->path.count == 0)
        return list_generated(options, run_seed, catalogue, error);
    if (options->min_side_m > options->max_side_m)
        return FAIL(error, PCCTP_BAD_INPUT, "lakes.min_side_m is above lakes.max_side_m");
    Chooser chooser = {options, catalogue,
                       .ids = CPLHashSetNew(CPLHashSetHashStr, CPLHashSetEqualStr, NULL),
                       .missing = CPLHashSetNew(CPLHashSetHashStr, CPLHashSetEqualStr, NULL)};
    for (int i = 0; i < options->ids.count; i++)
        CPLHashSetInsert(chooser.missing, (void *)options->ids.items[i]);
    Status status = scan_layers(options, stop, &chooser.scan, catalogue, error);
    if (status == PCCTP_OK)
        status = choose_lakes(&chooser, error);
    if (status == PCCTP_OK)
        status = check_chosen(&chooser, error);
    CPLHashSetDestroy(chooser.ids);
    CPLHashSetDestroy(chooser.missing);
    scan_free(&chooser.scan);
    return status;
}

void lake_catalogue_free(LakeCatalogue *catalogue) {
    if (!catalogue)
        return;
    free(catalogue->entries.items);
    free(catalogue->files.items);
    arena_free(&catalogue->strings);
    *catalogue = (LakeCatalogue){0};
}
