/* What is known of a scene before any of its pixels are read, whatever format described it. */
#pragma once

#include <stdint.h>

#include "base/arena.h"
#include "base/array.h"
#include "geo/footprint.h"
#include "imagery/date.h"
#include "imagery/product.h"

typedef struct {
    const char *path; /* a file, a GDAL virtual path or a URL; NULL if the scene lacks the band */
    int number;       /* within the file, from 1 */
} BandFile;

/* Whether a scale that a file declares is neither 1 nor Sentinel-2's. */
static inline bool scale_is_foreign(double scale) {
    return scale != 1 && fabs(scale * REFLECTANCE_SCALE - 1) > 1e-3;
}

/* From this processing baseline on, Sentinel-2 adds OFFSET to every value. */
enum { OFFSET_BASELINE = 400, OFFSET = 1000 };

/* Baselines from 99.00 on mark Sen2Cor's output from outside ESA, with or without the offset. */
enum { UNOFFICIAL_BASELINE = 9900 };

/* What the metadata says about the offset. */
typedef enum { OFFSET_ABSENT, OFFSET_PRESENT, OFFSET_IN_DOUBT } OffsetClaim;

typedef enum {
    SCENE_SOUND,
    SCENE_UNSUITED,   /* not an image that we can use */
    SCENE_INCOMPLETE, /* lacks the green or the near-infrared band */
    SCENE_UNREADABLE, /* may be sound once it is fetched again */
    SCENE_OTHER_BANDS /* has only bands that are not needed */
} SceneState;

/* Who last wrote the pixels, which bears on their scale. */
typedef enum { ORIGIN_PROVIDER, ORIGIN_EXPORT, ORIGIN_BROWSER } Origin;

typedef struct {
    const char *name;
    SceneState state;
    const char *problem; /* unless it is sound */
    const char *note;    /* what was assumed about it, or NULL */
    const char *unused;  /* the names of its files' other bands, or NULL */
    ProductKind product;
    Origin origin;
    Moment moment;
    bool pass_unknown;   /* the date is that of a whole series */
    char satellite;      /* 'A' for Sentinel-2A, or 0 if unknown */
    int baseline;        /* 400 for 04.00, or 0 if unknown */
    Footprint footprint; /* without points if unknown */
    BandFile bands[BANDS];
    BandFile data_mask; /* 0 where the bands have no data; most scenes have none */
    OffsetClaim offset;
    const char *offset_evidence;
    int offsets[2];       /* of green and near infrared if one is present; 0 means OFFSET */
    bool zero_is_no_data; /* even where the file does not say so */
    uint32_t stamp;       /* tells it from another scene of the same name */
} Scene;

/* All zeros is empty. */
typedef struct {
    ARRAY(Scene) scenes;
    const char *warning; /* that scenes are missing from it, or NULL */
    Arena strings;
} SceneList;

/* Replaces the scene's strings and footprint by the arena's own copies. False if memory runs out.
 */
bool scene_keep(Scene *scene, Arena *arena);

/* Copies the scene's strings and footprint too. */
Status scene_list_add(SceneList *list, const Scene *scene, Error *error);

/* Adds to the list's warning, unless that says it already or `warning` is NULL. */
Status scene_list_warn(SceneList *list, const char *warning, Error *error);
void scene_list_free(SceneList *list);

/* Fills in whichever of the satellite, baseline and date are unknown and a name such as
 * S2B_MSIL2A_20220413T150759_N0400_R025_T33XWJ gives. */
void scene_learn_from_name(Scene *scene, const char *name);

/* Sets the claim and its evidence, which is NULL if memory runs out. */
void scene_claim_offset_by_baseline(Scene *scene, Arena *arena);

/* Marks the scene as unusable, unless it already is. */
void scene_reject(Scene *scene, SceneState state, const char *problem);

#define UNDATED_PROBLEM "no date like 2021-06-14 in its metadata or name"

/* Rejects a scene whose product is not used, or that lacks a band or, last of all, a date. */
void scene_check(Scene *scene);

/* True also if the scene's footprint is unknown. */
bool scene_may_cover(const Scene *scene, const Footprint *place);

/* 'A' for "Sentinel-2A" or "S2A"; 0 for anything else. */
char satellite_parse(const char *text);

/* 400 for "04.00"; 0 if the text is no baseline. */
int baseline_parse(const char *text);

/* Whether both are parts or copies of what one satellite saw in one overflight. */
bool scenes_share_pass(const Scene *a, const Scene *b);
