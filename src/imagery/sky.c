#include "imagery/sky.h"

#include <string.h>

#include "base/noise.h"
#include "imagery/source.h"

enum { PIXELS_PER_CELL = 6, MOST_SHADOW_CELLS = 14 };

/* Loops work in whole blocks of these sizes, so the arrays have room for one more. */
enum { CELLS_AT_ONCE = 16, COPY_BYTES = 32 };

/* The least thickness that the classification notices. */
enum { FLAGGED_THIN = 20, FLAGGED_THICK = 128, FLAGGED_SHADOW = 128 };

static const double cloud_size_m = 900;

static bool list_runs(const LakeWindow *window, Sky *sky) {
    int width = window->grid.width;
    for (int first = 0, end = 1; first < window->count; first = end++) {
        int row = window->pixels[first] / width, column = window->pixels[first] % width;
        while (end < window->count && end - first < width - column &&
               window->pixels[end] == window->pixels[end - 1] + 1)
            end++;
        int place = row / PIXELS_PER_CELL * sky->width * PIXELS_PER_CELL + column;
        if (!ARRAY_PUSH(&sky->runs, (SkyRun){first, end - first, place}))
            return false;
    }
    return true;
}

Status sky_make(const LakeWindow *window, Sky *sky, Error *error) {
    const Grid *grid = &window->grid;
    *sky = (Sky){.width = grid->width / PIXELS_PER_CELL + 1 + MOST_SHADOW_CELLS,
                 .height = grid->height / PIXELS_PER_CELL + 1 + MOST_SHADOW_CELLS,
                 .cell_m = grid->pixel_m * PIXELS_PER_CELL,
                 .cloud = NEW(uint8_t, window->count + COPY_BYTES),
                 .shadow = NEW(uint8_t, window->count + COPY_BYTES),
                 .simd = simd_level()};
    sky->cells = NEW(uint8_t, sky->width * sky->height + CELLS_AT_ONCE);
    sky->wide_cells = NEW(uint8_t, sky->width * sky->height * PIXELS_PER_CELL + COPY_BYTES);
    if (!sky->cloud || !sky->shadow || !sky->cells || !sky->wide_cells || !list_runs(window, sky))
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

void sky_free(Sky *sky) {
    if (!sky)
        return;
    free(sky->cloud);
    free(sky->shadow);
    free(sky->runs.items);
    free(sky->wide_cells);
    free(sky->cells);
    *sky = (Sky){0};
}

typedef struct {
    uint64_t seed;
    Point corner;
    double scale; /* from cells to the field's units */
    double level; /* above which there is cloud */
} CloudField;

SIMD_INLINE void draw_cells(CloudField field, int width, int height, uint8_t *cells) {
    const double edge_softness = 0.4;
    for (int row = 0; row < height; row++)
        for (int first = 0; first < width; first += CELLS_AT_ONCE) {
            double y = field.corner.y + row * field.scale, thickness[CELLS_AT_ONCE];
            for (int i = 0; i < CELLS_AT_ONCE; i++) {
                double x = field.corner.x + (first + i) * field.scale;
                double value = noise_rough_at(field.seed, x, y);
                thickness[i] = simd_clamp((value - field.level) * (255 / edge_softness), 0, 255);
            }
            for (int i = 0; i < CELLS_AT_ONCE; i++)
                cells[row * width + first + i] = (uint8_t)(int)thickness[i];
        }
}

SIMD_VARIANTS(draw_cells, (CloudField field, int width, int height, uint8_t *cells),
              (field, width, height, cells));

/* Cloud is where a random field passes the level that leaves `cover` above it. */
static void draw_clouds(Sky *sky, double cover, Random *random) {
    const double logistic_to_normal = 1.7;
    CloudField field = {.seed = random_bits(random), .scale = sky->cell_m / cloud_size_m};
    field.level = cover < 1 ? log((1 - cover) / cover) / logistic_to_normal : -INFINITY;
    field.corner.x = random_unit(random);
    field.corner.y = random_unit(random);
    draw_cells_variants[sky->simd](field, sky->width, sky->height, sky->cells);
    const uint8_t *cells = sky->cells;
    uint8_t *wide_cells = sky->wide_cells;
    for (int i = 0, count = sky->width * sky->height; i < count; i++)
        memset(wide_cells + (ptrdiff_t)i * PIXELS_PER_CELL, cells[i], sizeof(uint64_t));
}

static void copy_runs(const Sky *sky, const uint8_t *wide_cells, uint8_t *pixels) {
    for (int i = 0; i < sky->runs.count; i++) {
        SkyRun run = sky->runs.items[i];
        for (int done = 0; done < run.count; done += COPY_BYTES)
            memcpy(pixels + run.first + done, wide_cells + run.place + done, COPY_BYTES);
    }
}

static void classify(const uint8_t *clouds, const uint8_t *shadows, const LakeWindow *window,
                     uint8_t *restrict classes) {
    memset(classes, SCL_VEGETATION, (size_t)window->count);
    memset(classes, SCL_WATER, (size_t)window->inside_count);
    for (int i = 0, count = window->count; i < count; i++) {
        uint8_t scl = classes[i];
        scl = shadows[i] >= FLAGGED_SHADOW ? SCL_SHADOW : scl;
        scl = clouds[i] >= FLAGGED_THIN ? SCL_THIN_CLOUD : scl;
        classes[i] = clouds[i] >= FLAGGED_THICK ? SCL_CLOUD : scl;
    }
}

void sky_draw(Sky *sky, const LakeWindow *window, double cover, Random *random, uint8_t *classes) {
    const double least_cover = 0.005;
    if (cover < least_cover)
        memset(sky->wide_cells, 0, (size_t)sky->width * sky->height * PIXELS_PER_CELL);
    else
        draw_clouds(sky, cover, random);
    /* The morning sun stands south-south-east. */
    int south = MOST_SHADOW_CELLS / 2 + random_below(random, MOST_SHADOW_CELLS / 2);
    int towards_sun = (south * sky->width + south / 2) * PIXELS_PER_CELL;
    copy_runs(sky, sky->wide_cells, sky->cloud);
    copy_runs(sky, sky->wide_cells + towards_sun, sky->shadow);
    classify(sky->cloud, sky->shadow, window, classes);
}
