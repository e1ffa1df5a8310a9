#include "support/simulated_scene.h"

#include "lakes/generator.h"

Status simulated_scene_make(SimulatedScene *scene, Error *error) {
    *scene = (SimulatedScene){
        .conditions = {0.1F, 2, -3, 0.8F, 0.6F, 0.02F, 0.007F, 0.01F, 0.008F, 1, 0.003F, 7},
        .visibility = {1 << SCL_SHADOW | 1 << SCL_THIN_CLOUD | 1 << SCL_CLOUD, 3000}};
    SimulatorOptions options;
    TRY(option_defaults(&simulator_section, &options, &scene->arena, error));
    Lake lake;
    Status status = lake_generate(1, 1, &lake, error);
    if (status == PCCTP_OK)
        status = lake_window_make(&lake, 10, 200, 180, &scene->window, error);
    lake_free(&lake);
    TRY(status);
    TRY(terrain_make(&scene->window, &options, 1, &scene->terrain, error));
    TRY(sky_make(&scene->window, &scene->sky, error));

    int count = scene->window.count;
    Arena *arena = &scene->arena;
    if (!scene_pixels_make(arena, count, &scene->pixels))
        return FAIL_NO_MEMORY(error);
    scene->codes = ARENA_NEW(arena, uint8_t, count);
    scene->merged = ARENA_NEW(arena, uint8_t, count);
    scene->seen = ARENA_NEW(arena, uint16_t, count);
    scene->water = ARENA_NEW(arena, uint16_t, count);
    sky_draw(&scene->sky, &scene->window, 0.1, &(Random){1}, scene->pixels.classes);
    render_scene(SIMD_PORTABLE, &scene->terrain, &scene->sky, &scene->conditions, count,
                 &scene->pixels);
    return PCCTP_OK;
}

void simulated_scene_free(SimulatedScene *scene) {
    lake_window_free(&scene->window);
    terrain_free(&scene->terrain);
    sky_free(&scene->sky);
    arena_free(&scene->arena);
}
