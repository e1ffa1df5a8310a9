#include "support/painted_mask.h"

#include "base/random.h"
#include "support/testing.h"

Mask blank_mask(int width, int height) {
    Mask mask = {
        {width, height, 571000, 5034000, 10, 32617}, NEW(float, width *height), .simulated = false};
    require(mask.probability);
    return mask;
}

void paint(Mask *mask, int left, int top, int right, int bottom, float probability) {
    for (int row = top; row < bottom; row++)
        for (int column = left; column < right; column++)
            mask->probability[row * mask->grid.width + column] = probability;
}

Mask random_basins(uint64_t seed, int side, int basin_count) {
    Mask mask = blank_mask(side, side);
    Random random = {seed};
    for (int i = 0; i < basin_count; i++) {
        Point centre = {random_between(&random, 0, side), random_between(&random, 0, side)};
        double radius = random_between(&random, 3, 13), shelf = random_between(&random, 1, 6);
        for (int row = 0; row < side; row++)
            for (int column = 0; column < side; column++) {
                double outside = point_distance(centre, (Point){column, row}) - radius;
                float *probability = &mask.probability[row * side + column];
                *probability = fmaxf(*probability, (float)fmin(1, 1 - outside / shelf));
            }
    }
    return mask;
}

Point pixel(const Mask *mask, int column, int row) {
    return grid_pixel_centre(&mask->grid, column, row);
}

RoadmapOptions default_roadmap_options(void) {
    RoadmapOptions options;
    Arena arena = {0};
    Error error;
    assert_ok(option_defaults(&roadmap_section, &options, &arena, &error));
    arena_free(&arena);
    return options;
}

static double least_probability_between(const Mask *mask, Point a, Point b) {
    const Grid *grid = &mask->grid;
    int steps = (int)(point_distance(a, b) / 0.09) + 1;
    double least = 1;
    for (int i = 0; i <= steps; i++) {
        double column = (a.x + (b.x - a.x) * i / steps - grid->west_m) / grid->pixel_m;
        double row = (grid->north_m - a.y - (b.y - a.y) * i / steps) / grid->pixel_m;
        require(column > 0 && column < grid->width && row > 0 && row < grid->height);
        double probability = mask->probability[(int)row * grid->width + (int)column];
        require(!isnan(probability));
        least = probability < least ? probability : least;
    }
    return least;
}

void assert_paths_are_sound(const Graph *graph, const Mask *mask, const RoadmapOptions *options) {
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        const Point *path = edge->path;
        require(edge->path_count >= 2);
        assert_near(point_distance(path[0], graph->nodes.items[edge->u].position), 0, 0);
        assert_near(
            point_distance(path[edge->path_count - 1], graph->nodes.items[edge->v].position), 0, 0);
        double length_m = 0, least = 1;
        for (int j = 1; j < edge->path_count; j++) {
            length_m += point_distance(path[j - 1], path[j]);
            least = fmin(least, least_probability_between(mask, path[j - 1], path[j]));
        }
        assert_near(edge->length_m, length_m, 1e-4);
        if (edge->kind == EDGE_PINCH)
            require(least > options->land_below - 1e-5 && least > 1 - edge->p_blocked - 1e-5);
        else
            require(least > options->certain_water - 1e-5);
    }
}
