#include "imagery/terrain.h"

#include "base/noise.h"

/* The sizes of the landscape's features. */
static const double shore_reach_m = 300, bar_m = 40, stand_m = 250, reed_bed_m = 150;

/* The bed's slope has doubled at half this distance from the shore. */
static const double steepening_m = 100;

/* The width over which the sensor blurs a sharp shore: its 10 m pixel, optics and resampling. */
static const double blur_m = 15;

typedef struct {
    double green, nir;
} Reflectance;

/* Land covers in June, in the order in which they grade into one another. */
static const Reflectance covers[] = {
    {0.090, 0.210}, /* rock and lichen */
    {0.060, 0.240}, /* bog */
    {0.035, 0.200}, /* conifers */
    {0.045, 0.290}, /* mixed forest */
    {0.055, 0.390}, /* broadleaves */
};
static const Reflectance bare_bed = {0.065, 0.170};

typedef struct {
    uint64_t slope, bed, cover, canopy, reeds;
} Fields;

/* A block of pixels on its way through the stages below, each of which is a simple loop. */
enum { BLOCK = 64 };

typedef struct {
    double x[BLOCK], y[BLOCK], shore_m[BLOCK];
    double rise_x_m[BLOCK], rise_y_m[BLOCK]; /* of shore_m over two pixels; 0 at the grid's edge */
    double steepness[BLOCK], slope[BLOCK], cover[BLOCK], canopy[BLOCK];
} Block;

SIMD_INLINE double smooth_at(uint64_t field, const Block *block, int i, double size_m) {
    return noise_at(field, block->x[i] * (1 / size_m), block->y[i] * (1 / size_m));
}

SIMD_INLINE double rough_at(uint64_t field, const Block *block, int i, double size_m) {
    return noise_rough_at(field, block->x[i] * (1 / size_m), block->y[i] * (1 / size_m));
}

SIMD_INLINE Reflectance blend(Reflectance a, Reflectance b, double share_of_b) {
    return (Reflectance){a.green + (b.green - a.green) * share_of_b,
                         a.nir + (b.nir - a.nir) * share_of_b};
}

SIMD_INLINE void locate(const LakeWindow *window, int first, int count, Block *block) {
    const Grid grid = window->grid;
    for (int i = 0, row = 0, row_start = 0; i < count; i++) {
        int pixel = window->pixels[first + i];
        if (pixel < row_start || pixel >= row_start + grid.width) {
            row = pixel / grid.width;
            row_start = row * grid.width;
        }
        int column = pixel - row_start;
        const float *shore_m = window->shore_m + pixel;
        bool is_inner = column > 0 && row > 0 && column < grid.width - 1 && row < grid.height - 1;
        Point at = grid_pixel_centre(&grid, column, row);
        block->x[i] = at.x;
        block->y[i] = at.y;
        block->shore_m[i] = *shore_m;
        block->rise_x_m[i] = is_inner ? shore_m[1] - shore_m[-1] : 0;
        block->rise_y_m[i] = is_inner ? shore_m[grid.width] - shore_m[-grid.width] : 0;
    }
}

SIMD_INLINE void shape_bed(SimulatorOptions options, Fields fields, double pixel_m, int count,
                           Block *restrict block, Terrain terrain) {
    for (int i = 0; i < count; i++)
        block->steepness[i] = rough_at(fields.slope, block, i, shore_reach_m);
    for (int i = 0; i < count; i++)
        block->slope[i] =
            options.shore_slope * exp(options.shore_slope_spread * block->steepness[i]);
    double blurred_m = fmax(pixel_m, blur_m);
#pragma omp simd
    for (int i = 0; i < count; i++) {
        double slope = block->slope[i], shore_m = block->shore_m[i];
        double curve = fabs(shore_m) / steepening_m, grade = slope * (1 + 2 * curve);
        double bars_m = options.bed_roughness_m * smooth_at(fields.bed, block, i, bar_m);
        terrain.depth_m[i] = (float)(slope * shore_m * (1 + curve) + bars_m);
        terrain.wet_share_per_m[i] = (float)(1 / (grade * blurred_m));
        double per_m = grade / (2 * pixel_m);
        terrain.deepening_x[i] = (float)(per_m * block->rise_x_m[i]);
        terrain.deepening_y[i] = (float)(per_m * block->rise_y_m[i]);
        /* Reeds favour gentle shores, where sediment settles. */
        double patch = smooth_at(fields.reeds, block, i, reed_bed_m);
        terrain.reeds[i] = (float)simd_clamp(0.25 * (patch - block->steepness[i]), 0, 1);
    }
}

SIMD_INLINE Reflectance land_at(const Block *block, int i) {
    double place = simd_clamp(2.3 + 1.1 * block->cover[i], 0, COUNT_OF(covers) - 1.001);
    int cover = (int)place;
    Reflectance land =
        blend(covers[cover], covers[cover + 1], simd_clamp(3 * (place - cover) - 1, 0, 1));
    land.nir *= 1 + 0.1 * block->canopy[i];
    return blend(land, bare_bed, simd_clamp(0.5 + block->shore_m[i] / blur_m, 0, 1));
}

SIMD_INLINE void cover_land(Fields fields, int count, Block *restrict block, Terrain terrain) {
    for (int i = 0; i < count; i++) {
        block->cover[i] = rough_at(fields.cover, block, i, stand_m);
        block->canopy[i] = smooth_at(fields.canopy, block, i, bar_m);
    }
    for (int i = 0; i < count; i++) {
        Reflectance land = block->shore_m[i] > blur_m / 2 ? bare_bed : land_at(block, i);
        terrain.land_green[i] = (float)land.green;
        terrain.land_nir[i] = (float)land.nir;
    }
}

SIMD_INLINE void shape(const LakeWindow *window, const SimulatorOptions *options, Fields fields,
                       Terrain all) {
    for (int first = 0; first < window->count; first += BLOCK) {
        int count = window->count - first < BLOCK ? window->count - first : BLOCK;
        Terrain part = {all.depth_m + first,     all.deepening_x + first,
                        all.deepening_y + first, all.wet_share_per_m + first,
                        all.reeds + first,       all.land_green + first,
                        all.land_nir + first};
        Block block;
        locate(window, first, count, &block);
        shape_bed(*options, fields, window->grid.pixel_m, count, &block, part);
        cover_land(fields, count, &block, part);
    }
}

SIMD_VARIANTS(shape,
              (const LakeWindow *window, const SimulatorOptions *options, Fields fields,
               Terrain all),
              (window, options, fields, all));

Status terrain_make(const LakeWindow *window, const SimulatorOptions *options, uint64_t seed,
                    Terrain *terrain, Error *error) {
    *terrain = (Terrain){0};
    float **layers[] = {&terrain->depth_m,         &terrain->deepening_x, &terrain->deepening_y,
                        &terrain->wet_share_per_m, &terrain->reeds,       &terrain->land_green,
                        &terrain->land_nir};
    float *block = NEW(float, (size_t)window->count *COUNT_OF(layers));
    if (!block)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < COUNT_OF(layers); i++)
        *layers[i] = block + (size_t)window->count * i;

    Fields fields = {seed_for(seed, "slope", 0), seed_for(seed, "bed", 0),
                     seed_for(seed, "cover", 0), seed_for(seed, "canopy", 0),
                     seed_for(seed, "reeds", 0)};
    shape_variants[simd_level()](window, options, fields, *terrain);
    return PCCTP_OK;
}

void terrain_free(Terrain *terrain) {
    if (!terrain)
        return;
    free(terrain->depth_m); /* the start of the block */
    *terrain = (Terrain){0};
}
