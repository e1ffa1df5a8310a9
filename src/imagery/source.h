/* The one interface through which masks get their scenes, real or simulated. */
#pragma once

#include "base/clock.h"
#include "imagery/options.h"
#include "imagery/scene.h"
#include "imagery/thread_pool.h"
#include "lakes/window.h"

typedef struct {
    const LakeWindow *window;
    Footprint footprint; /* of the window; the simulator does without */
    uint64_t seed;       /* of this lake, for the simulator */
    Stop stop;
    ThreadPool *pool; /* to read with, or NULL */
} SceneQuery;

/* One value for each of the window's pixels, in the caller's arrays. */
typedef struct {
    uint8_t *classes;
    int16_t *green, *nir; /* with no offset, so dark water can be negative */
    char offset[200];     /* what was decided about the offset, and why; may be empty */
    char scale[200];      /* the same for the value of a reflectance of 1 */
    const char *problem;  /* why no pixel has data, if the values made no sense; or NULL */
    const char *doubt;    /* what to say instead, should the scene be taken for cloud; or NULL */
} ScenePixels;

/* False if memory runs out. */
static inline bool scene_pixels_make(Arena *arena, int count, ScenePixels *pixels) {
    *pixels = (ScenePixels){.classes = ARENA_NEW(arena, uint8_t, count),
                            .green = ARENA_NEW(arena, int16_t, count),
                            .nir = ARENA_NEW(arena, int16_t, count)};
    return pixels->classes && pixels->green && pixels->nir;
}

#define UNREADABLE_ADVICE "; try again, or set imagery.skip_unreadable to go on without it"

typedef struct SceneSource SceneSource;

typedef Status SceneRead(SceneSource *source, const SceneQuery *query, const Scene *scene,
                         ScenePixels *pixels, Error *error);

/* Classes are read before bands, so that a cloudy scene costs little. Scenes that a source did not
 * list for the latest query may not be read. A failure to read is PCCTP_IO_FAILED. Several
 * threads may read at once. */
typedef struct {
    /* Appends the scenes that may cover the window, unusable ones included. */
    Status (*list)(SceneSource *source, const SceneQuery *query, SceneList *list, Error *error);
    /* SCL_UNCLASSIFIED throughout if the scene has no classes. */
    SceneRead *read_classes;
    /* Also sets the class to SCL_NO_DATA where a band has no value. NULL if the classes already
     * tell water from land. */
    SceneRead *read_bands;
    void (*close)(SceneSource *source);
} SceneSourceOperations;

/* The first member of each kind of source. */
struct SceneSource {
    const SceneSourceOperations *operations;
    const ImageryOptions *options;
    uint64_t fingerprint; /* of the scenes: stays when files are copied or moved */
    uint64_t revision;    /* of the files: changes when any is touched */
    bool remote;          /* reading may use the network */
};

static inline void scene_source_close(SceneSource *source) {
    if (source)
        source->operations->close(source);
}
