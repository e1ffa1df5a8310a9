#include "imagery/sky.h"

#include <string.h>

#include "base/noise.h"
#include "imagery/source.h"

enum { PIXELS_PER_CELL = 6, MOST_SHADOW_CELLS = 14 };

/* The least thickness that the classification notices. */
enum { FLAGGED_THIN = 20, FLAGGED_THICK = 128, FLAGGED_SHADOW = 128 };

static const double cloud_size_m = 900;

Status sky_make(const LakeWindow *window, Sky *sky, Error *error) {
    const Grid *grid = &window->grid;
    *sky = (Sky){.width = grid->width / PIXELS_PER_CELL + 1 + MOST_SHADOW_CELLS,
                 .height = grid->height / PIXELS_PER_CELL + 1 + MOST_SHADOW_CELLS,
                 .cell_m = grid->pixel_m * PIXELS_PER_CELL,
                 .cloud = NEW(uint8_t, window->count),
                 .shadow = NEW(uint8_t, window->count),
                 .cell_of_pixel = NEW(int, window->count)};
    sky->cells = NEW(uint8_t, sky->width * sky->height);
    if (!sky->cloud || !sky->shadow || !sky->cell_of_pixel || !sky->cells)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < window->count; i++) {
        int column = window->pixels[i] % grid->width, row = window->pixels[i] / grid->width;
        sky->cell_of_pixel[i] = row / PIXELS_PER_CELL * sky->width + column / PIXELS_PER_CELL;
    }
    return PCCTP_OK;
}

void sky_free(Sky *sky) {
    if (!sky)
        return;
    free(sky->cloud);
    free(sky->shadow);
    free(sky->cell_of_pixel);
    free(sky->cells);
    *sky = (Sky){0};
}

/* Cloud is where a random field passes the level that leaves `cover` above it. */
static void draw_cells(Sky *sky, double cover, Random *random) {
    const double logistic_to_normal = 1.7, edge_softness = 0.4;
    double level = cover < 1 ? log((1 - cover) / cover) / logistic_to_normal : -INFINITY;
    double scale = sky->cell_m / cloud_size_m;
    uint64_t field = random_bits(random);
    Point corner = {random_unit(random), 0};
    corner.y = random_unit(random);
    for (int row = 0; row < sky->height; row++) {
        for (int column = 0; column < sky->width; column++) {
            double value = noise_rough_at(field, corner.x + column * scale, corner.y + row * scale);
            double thickness = (value - level) * (255 / edge_softness);
            sky->cells[row * sky->width + column] = (uint8_t)(thickness < 0     ? 0
                                                              : thickness > 255 ? 255
                                                                                : thickness);
        }
    }
}

static void classify(const uint8_t *clouds, const uint8_t *shadows, const LakeWindow *window,
                     uint8_t *restrict classes) {
    memset(classes, SCL_VEGETATION, (size_t)window->count);
    memset(classes, SCL_WATER, (size_t)window->inside_count);
    for (int i = 0; i < window->count; i++) {
        uint8_t scl = classes[i];
        scl = shadows[i] >= FLAGGED_SHADOW ? SCL_SHADOW : scl;
        scl = clouds[i] >= FLAGGED_THIN ? SCL_THIN_CLOUD : scl;
        classes[i] = clouds[i] >= FLAGGED_THICK ? SCL_CLOUD : scl;
    }
}

void sky_draw(Sky *sky, const LakeWindow *window, double cover, Random *random, uint8_t *classes) {
    const double least_cover = 0.005;
    if (cover < least_cover)
        memset(sky->cells, 0, (size_t)sky->width * sky->height);
    else
        draw_cells(sky, cover, random);
    /* The morning sun stands south-south-east. */
    int south = MOST_SHADOW_CELLS / 2 + random_below(random, MOST_SHADOW_CELLS / 2);
    const uint8_t *cells = sky->cells, *towards_sun = cells + south * sky->width + south / 2;
    const int *cell_of_pixel = sky->cell_of_pixel;
    uint8_t *cloud = sky->cloud, *shadow = sky->shadow;
    for (int i = 0, count = window->count; i < count; i++) {
        int cell = cell_of_pixel[i];
        cloud[i] = cells[cell];
        shadow[i] = towards_sun[cell];
    }
    classify(sky->cloud, sky->shadow, window, classes);
}
