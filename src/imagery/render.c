#include "imagery/render.h"

static const float reed_green = 0.055F, reed_nir = 0.24F;
static const float cloud_green = 0.55F, cloud_nir = 0.58F;
/* What the bed adds under no water at all, and the depth at which half of that is left. */
static const float bed_green = 0.025F, bed_nir = 0.03F, green_reach_m = 0.6F, nir_reach_m = 0.1F;
/* Skylight, which still reaches a shadow, has little near infrared. */
static const float shadow_loss_green = 0.55F, shadow_loss_nir = 0.7F;

/* Written without comparisons, which keep compilers from vectorising floating-point loops. */
SIMD_INLINE float positive_part(float value) {
    return 0.5F * (value + fabsf(value));
}

SIMD_INLINE float clamp_unit(float value) {
    return 1 - positive_part(1 - positive_part(value));
}

SIMD_INLINE float mix(float a, float b, float share_of_b) {
    return a + (b - a) * share_of_b;
}

/* Close to normal, with deviation 1: the sum of the four bytes of a hash. */
SIMD_INLINE float grain(uint32_t counter) {
    uint32_t bits = counter * 0x9e3779b1U;
    bits = (bits ^ (bits >> 16)) * 0x85ebca6bU;
    bits = (bits ^ (bits >> 13)) * 0xc2b2ae35U;
    bits ^= bits >> 16;
    uint32_t pairs = (bits & 0x00ff00ffU) + ((bits >> 8) & 0x00ff00ffU);
    return (float)((int32_t)((pairs & 0xffffU) + (pairs >> 16)) - 510) * (1 / 147.8F);
}

SIMD_INLINE void render(Terrain terrain, Sky sky, Conditions day, int count,
                        int16_t *restrict green_out, int16_t *restrict nir_out) {
    float per_reed_depth = 1 / (day.reed_depth_m + 1e-6F);
    for (int i = 0; i < count; i++) {
        float depth_m = terrain.depth_m[i] + day.level_m +
                        terrain.deepening_x[i] * day.shift_east_m +
                        terrain.deepening_y[i] * day.shift_south_m;
        float wet = clamp_unit(0.5F + depth_m * terrain.wet_share_per_m[i]);
        depth_m = positive_part(depth_m);
        float green = day.water_green + bed_green * green_reach_m / (green_reach_m + depth_m);
        float nir = day.water_nir + bed_nir * nir_reach_m / (nir_reach_m + depth_m);

        float reeds =
            terrain.reeds[i] * day.reed_growth * positive_part(1 - depth_m * per_reed_depth);
        green = mix(terrain.land_green[i], mix(green, reed_green, reeds), wet);
        nir = mix(terrain.land_nir[i] * day.leaf_growth, mix(nir, reed_nir, reeds), wet);

        float shadow = (float)sky.shadow[i] * (1.0F / 255),
              cloud = (float)sky.cloud[i] * (1.0F / 255);
        green = mix(green * (1 - shadow_loss_green * shadow), cloud_green, cloud * cloud);
        nir = mix(nir * (1 - shadow_loss_nir * shadow), cloud_nir, cloud * cloud);

        uint32_t counter = day.noise_seed + 2 * (uint32_t)i;
        green += day.haze_green + day.noise * grain(counter);
        nir += day.haze_nir + day.noise * grain(counter + 1);
        green_out[i] = (int16_t)(int32_t)(green * REFLECTANCE_SCALE);
        nir_out[i] = (int16_t)(int32_t)(nir * REFLECTANCE_SCALE);
    }
}

SIMD_VARIANTS(render,
              (Terrain terrain, Sky sky, Conditions day, int count, int16_t *restrict green,
               int16_t *restrict nir),
              (terrain, sky, day, count, green, nir));

void render_scene(SimdLevel level, const Terrain *terrain, const Sky *sky,
                  const Conditions *conditions, int count, ScenePixels *pixels) {
    render_variants[level](*terrain, *sky, *conditions, count, pixels->green, pixels->nir);
}
