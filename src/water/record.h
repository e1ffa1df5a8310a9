/* How one lake's mask was made: every scene that covers the lake, and what became of it. */
#pragma once

#include "base/arena.h"
#include "base/array.h"
#include "base/text.h"

typedef struct {
    const char *name;
    const char *date;    /* "2021-06-14" */
    const char *skipped; /* why, or NULL if the scene was used */
    const char *offset;  /* whether 1000 was taken off its values, and on what evidence; or NULL */
    const char *note;    /* anything unusual about a scene that was used, or NULL */
    double threshold;    /* the NDWI above which a pixel was water; NaN if the scene was skipped */
    const char *scale;   /* the value of a reflectance of 1, and the evidence; or NULL */
    const char *unused;  /* the bands of its files that were not used, or NULL */
    bool unreadable;     /* another try may read it */
} SceneRecord;

/* All zeros is empty. */
typedef struct {
    /* Why the lake has no mask although nothing failed: "no scene covers the lake", "no usable
     * scene" or "no water". NULL if it has one. */
    const char *left_out;
    ARRAY(SceneRecord) scenes;
    int scenes_used;
    int scenes_damaged;    /* those of the skipped that lack a band or could not be read */
    int scenes_unreadable; /* those of the damaged that another try may read */
    const char *warning;   /* that scenes which were asked for are missing, or NULL */
    bool from_cache;
    Arena strings;
} MaskRecord;

static inline bool mask_record_is_empty(const MaskRecord *record) {
    return record->scenes.count == 0 && !record->left_out;
}

/* Adds to the scene's note. */
Status mask_record_note(MaskRecord *record, SceneRecord *scene, const char *note, Error *error);

/* What every command says of `scenes_damaged`, after "the". */
#define MASK_INCOMPLETE "mask is incomplete: %d of the scenes lack a band or could not be read"

/* Appends the record as one line of JSON, the same whether or not it came from the cache. */
void mask_record_format(const MaskRecord *record, Text *out);
Status mask_record_parse(const char *json, MaskRecord *record, Error *error);

void mask_record_free(MaskRecord *record);
