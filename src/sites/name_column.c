/* Which column names the sites. Headings alone cannot tell: an agency's table names its owner, its
 * lake, its samples and what was measured. A site's name is the one that goes with its place. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/hash.h"
#include "base/key_map.h"
#include "sites/rows.h"

typedef struct {
    int names, pairs; /* distinct: names that are not blank, and pairs of a name and a place */
    int with_digits;  /* of the names */
    bool recurs;      /* some name is at two places */
    bool has_start, has_overlong;
} Tally;

/* Worse first. */
typedef enum {
    FIT_NONE,
    FIT_ONE_NAME,   /* headed as the site's, but the same everywhere */
    FIT_UNHEADED,   /* goes with the places, under a heading that says nothing */
    FIT_MANY_NAMES, /* headed as the site's, but several to a place */
    FIT_HINTED,     /* goes with the places, under a heading such as "id" */
    FIT_HEADED,
} Fit;

static bool count_if_new(KeyMap *seen, Key key, int *count) {
    if (key_map_find(seen, key) != KEY_ABSENT)
        return true;
    ++*count;
    return key_map_put(seen, key, 0);
}

static Status tally_column(const SiteRows *rows, int column, Tally *tally, Error *error) {
    KeyMap seen = {0};
    bool counted = true;
    *tally = (Tally){0};
    for (int i = 0; counted && i < rows->held.count; i++) {
        const SiteRow *row = &rows->held.items[i];
        const char *name = row->names[column];
        uint64_t hash = hash_text(0, name);
        Tally before = *tally;
        counted = count_if_new(&seen, (Key){hash, (uint64_t)row->place + 1}, &tally->pairs) &&
                  (!*name || count_if_new(&seen, (Key){hash, 0}, &tally->names));
        tally->recurs |= *name && tally->pairs > before.pairs && tally->names == before.names;
        tally->with_digits += tally->names > before.names && strpbrk(name, "0123456789");
        tally->has_start |= strcasecmp(name, SITES_START) == 0;
        tally->has_overlong |= strlen(name) > SITES_LONGEST_NAME;
    }
    key_map_free(&seen);
    return counted ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static bool is_words(const char *cell) {
    return *cell && !isdigit((unsigned char)*cell) && !angle_is_one(cell);
}

static bool is_well_above(int count, int other) {
    return 2 * count >= 3 * other;
}

static Fit judge(const SiteRows *rows, int index, const Tally *tally) {
    const NameColumn *column = &rows->columns[index];
    int places = rows->places.count;
    bool headed = column->rank >= NAME_RANK_SITE_ID;
    if (tally->names == 0 || (tally->has_overlong && column->rank < NAME_RANK_SITE))
        return FIT_NONE;
    if (tally->names == 1 && tally->pairs == places && places > 1 && !tally->has_start)
        return headed ? FIT_ONE_NAME : FIT_NONE;
    /* Names that also recur from place to place are those of what was measured. */
    if (is_well_above(tally->pairs, places))
        return headed && !is_well_above(tally->pairs, tally->names) ? FIT_MANY_NAMES : FIT_NONE;
    if (column->rank == NAME_RANK_UNKNOWN)
        return column->type == CELL_TEXT || is_words(rows->held.items[0].names[index])
                   ? FIT_UNHEADED
                   : FIT_NONE;
    if (column->rank == NAME_RANK_DESCRIPTION && tally->names < tally->pairs)
        return FIT_HINTED;
    /* A layer numbers its features, whether or not it names them. */
    return headed ? FIT_HEADED : column->type == CELL_OTHER ? FIT_ONE_NAME : FIT_HINTED;
}

/* Where the headings do not settle it: the column with a start, then one that tells all places
 * apart, then the better heading, then words rather than codes. */
static int score(const NameColumn *column, Fit fit, const Tally *tally) {
    bool in_doubt = fit == FIT_HINTED || fit == FIT_UNHEADED;
    bool tells_apart =
        in_doubt ? tally->names == tally->pairs : column->rank >= NAME_RANK_SITE && !tally->recurs;
    return (int)fit << 8 | (in_doubt && tally->has_start) << 7 | tells_apart << 6 |
           (int)column->rank << 1 | (fit == FIT_HINTED && 2 * tally->with_digits < tally->names);
}

Status site_rows_choose_names(const SiteRows *rows, int *best, Error *error) {
    int best_score = 0;
    *best = -1;
    for (int i = 0; i < rows->column_count; i++) {
        Tally tally;
        TRY(tally_column(rows, i, &tally, error));
        Fit fit = judge(rows, i, &tally);
        if (fit != FIT_NONE && score(&rows->columns[i], fit, &tally) > best_score) {
            best_score = score(&rows->columns[i], fit, &tally);
            *best = i;
        }
    }
    return PCCTP_OK;
}
