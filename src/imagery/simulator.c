#include "imagery/simulator.h"

#include <stdio.h>

#include "imagery/render.h"

enum { FIRST_YEAR = 2018, YEARS = 5, MONTH = 6, DAYS = 30 };

typedef struct {
    SceneSource source;
    const SimulatorOptions *options;
    SimdLevel simd;
    Terrain terrain; /* both are of the lake last listed */
    Sky sky;
} Simulator;

/* Scenes take the years in turn, and spread evenly over each June. A scene's stamp is its number.
 */
static int year_of(int scene) {
    return FIRST_YEAR + scene % YEARS;
}

static int day_of(int scene, const SimulatorOptions *options) {
    int each_year = (options->scenes + YEARS - 1) / YEARS;
    return 1 + (2 * (scene / YEARS) + 1) * DAYS / (2 * each_year);
}

static Status list_scenes(SceneSource *source, const SceneQuery *query, SceneList *list,
                          Error *error) {
    Simulator *simulator = (Simulator *)source;
    terrain_free(&simulator->terrain);
    sky_free(&simulator->sky);
    TRY(terrain_make(query->window, simulator->options, query->seed, &simulator->terrain, error));
    TRY(sky_make(query->window, &simulator->sky, error));
    for (int i = 0; i < simulator->options->scenes; i++) {
        char name[32];
        snprintf(name, sizeof name, "simulated-%02d", i + 1);
        Scene scene = {.name = name, .stamp = (uint32_t)i};
        moment_from_date(year_of(i), MONTH, day_of(i, simulator->options), &scene.moment);
        TRY(scene_list_add(list, &scene, error));
    }
    return PCCTP_OK;
}

static Status read_classes(SceneSource *source, const SceneQuery *query, const Scene *scene,
                           ScenePixels *pixels, Error *error) {
    (void)error;
    Simulator *simulator = (Simulator *)source;
    Random random = {seed_for(query->seed, "sky", scene->stamp)};
    double mean = simulator->options->cloud_cover, draw = random_unit(&random);
    double cover = mean > 0 ? pow(draw, 1 / mean - 1) : 0;
    sky_draw(&simulator->sky, query->window, cover, &random, pixels->classes);
    return PCCTP_OK;
}

static float draw_normal(Random *random, double mean, double deviation) {
    return (float)(mean + deviation * random_normal(random));
}

static Conditions draw_conditions(const SimulatorOptions *options, uint64_t seed, int scene) {
    Random lake = {seed_for(seed, "water colour", 0)};
    Random year = {seed_for(seed, "year", (uint64_t)year_of(scene))};
    Random random = {seed_for(seed, "scene", (uint64_t)scene)};
    double season = (double)day_of(scene, options) / DAYS;
    Conditions day = {.reed_depth_m = (float)options->reed_depth_m,
                      .reed_growth = (float)(0.3 + 0.7 * season),
                      .noise = (float)options->noise,
                      .noise_seed = (uint32_t)random_bits(&random)};

    /* The level's variance: wet and dry years, the fall after the melt, and recent rain. */
    const double of_year = 0.64, of_season = 0.2, of_rain = 0.16;
    double level = sqrt(of_year) * random_normal(&year) + sqrt(12 * of_season) * (0.5 - season) +
                   sqrt(of_rain) * random_normal(&random);
    day.level_m = (float)(options->level_sd_m * level);
    day.shift_east_m = draw_normal(&random, 0, options->shift_sd_m);
    day.shift_south_m = draw_normal(&random, 0, options->shift_sd_m);
    day.leaf_growth = draw_normal(&random, 0.9 + 0.2 * season, 0.04);

    /* From peat-stained to turbid, and somewhat different on each day. */
    double green = 0.015 * exp(0.4 * random_normal(&lake)) * exp(0.2 * random_normal(&random));
    day.water_green = (float)green;
    day.water_nir = (float)(0.003 + 0.2 * green);
    day.haze_green = (float)(-options->haze * log(1 - random_unit(&random)));
    day.haze_nir = day.haze_green * (float)random_between(&random, 0.6, 1);
    return day;
}

static Status read_bands(SceneSource *source, const SceneQuery *query, const Scene *scene,
                         ScenePixels *pixels, Error *error) {
    (void)error;
    const Simulator *simulator = (Simulator *)source;
    Conditions day = draw_conditions(simulator->options, query->seed, (int)scene->stamp);
    render_scene(simulator->simd, &simulator->terrain, &simulator->sky, &day, query->window->count,
                 pixels);
    return PCCTP_OK;
}

static void close_simulator(SceneSource *source) {
    Simulator *simulator = (Simulator *)source;
    terrain_free(&simulator->terrain);
    sky_free(&simulator->sky);
    free(simulator);
}

Status simulator_open(const ImageryOptions *imagery, const SimulatorOptions *options,
                      SceneSource **source, Error *error) {
    static const SceneSourceOperations operations = {list_scenes, read_classes, read_bands,
                                                     close_simulator};
    Simulator *simulator = NEW(Simulator, 1);
    if (!simulator)
        return FAIL_NO_MEMORY(error);
    *simulator = (Simulator){.source = {.operations = &operations, .options = imagery},
                             .options = options,
                             .simd = simd_level()};
    *source = &simulator->source;
    return PCCTP_OK;
}
