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

static inline double smooth_at(uint64_t field, Point at, double size_m) {
    return noise_at(field, at.x * (1 / size_m), at.y * (1 / size_m));
}

static inline double rough_at(uint64_t field, Point at, double size_m) {
    return noise_rough_at(field, at.x * (1 / size_m), at.y * (1 / size_m));
}

static double clamp(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
}

static Reflectance blend(Reflectance a, Reflectance b, double share_of_b) {
    return (Reflectance){a.green + (b.green - a.green) * share_of_b,
                         a.nir + (b.nir - a.nir) * share_of_b};
}

static Reflectance land_cover(const Fields *fields, Point at) {
    double place =
        clamp(2.3 + 1.1 * rough_at(fields->cover, at, stand_m), 0, COUNT_OF(covers) - 1.001);
    int cover = (int)place;
    Reflectance land =
        blend(covers[cover], covers[cover + 1], clamp(3 * (place - cover) - 1, 0, 1));
    land.nir *= 1 + 0.1 * smooth_at(fields->canopy, at, bar_m);
    return land;
}

static void shape_pixel(const LakeWindow *window, const SimulatorOptions *options,
                        const Fields *fields, int i, Terrain *terrain) {
    const Grid *grid = &window->grid;
    int pixel = window->pixels[i], column = pixel % grid->width, row = pixel / grid->width;
    Point at = grid_pixel_centre(grid, column, row);
    const float *shore_m = window->shore_m + pixel;

    double steepness = rough_at(fields->slope, at, shore_reach_m);
    double slope = options->shore_slope * exp(options->shore_slope_spread * steepness);
    double curve = fabsf(*shore_m) / steepening_m, grade = slope * (1 + 2 * curve);
    double depth_m = slope * *shore_m * (1 + curve) +
                     options->bed_roughness_m * smooth_at(fields->bed, at, bar_m);
    terrain->depth_m[i] = (float)depth_m;
    terrain->wet_share_per_m[i] = (float)(1 / (grade * clamp(grid->pixel_m, blur_m, INFINITY)));
    if (column > 0 && row > 0 && column < grid->width - 1 && row < grid->height - 1) {
        double per_m = grade / (2 * grid->pixel_m);
        terrain->deepening_x[i] = (float)(per_m * (shore_m[1] - shore_m[-1]));
        terrain->deepening_y[i] = (float)(per_m * (shore_m[grid->width] - shore_m[-grid->width]));
    }

    /* Reeds favour gentle shores, where sediment settles. */
    double patch = smooth_at(fields->reeds, at, reed_bed_m);
    terrain->reeds[i] = (float)clamp(0.25 * (patch - steepness), 0, 1);
    Reflectance land = *shore_m > blur_m / 2 ? bare_bed
                                             : blend(land_cover(fields, at), bare_bed,
                                                     clamp(0.5 + *shore_m / blur_m, 0, 1));
    terrain->land_green[i] = (float)land.green;
    terrain->land_nir[i] = (float)land.nir;
}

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
    for (int i = 0; i < window->count; i++)
        shape_pixel(window, options, &fields, i, terrain);
    return PCCTP_OK;
}

void terrain_free(Terrain *terrain) {
    if (!terrain)
        return;
    free(terrain->depth_m); /* the start of the block */
    *terrain = (Terrain){0};
}
