#include "geo/grid_layout.h"

#include "geo/footprint.h"

Status grid_check_size(double width, double height, double pixel_m, Error *error) {
    if (width <= GRID_MOST_SIDE && height <= GRID_MOST_SIDE && width * height <= GRID_MOST_PIXELS)
        return PCCTP_OK;
    return FAIL(error, PCCTP_OVER_LIMIT,
                "%.0f by %.0f pixels of %g m is past the limit of %d million pixels and %d a side; "
                "take a smaller area or raise mask.pixel_m",
                width, height, pixel_m, GRID_MOST_PIXELS / 1000000, GRID_MOST_SIDE);
}

Status grid_around(const Point *points, int count, int epsg, double pixel_m, double margin_m,
                   Grid *grid, Error *error) {
    const double slack = 1e-6; /* of a pixel, so that rounding in a transform adds no row */
    Box box = box_around(points, count);
    double west = floor((box.west - margin_m) / pixel_m + slack);
    double north = ceil((box.north + margin_m) / pixel_m - slack);
    double width = fmax(1, ceil((box.east + margin_m) / pixel_m - slack) - west);
    double height = fmax(1, north - floor((box.south - margin_m) / pixel_m + slack));
    TRY(grid_check_size(width, height, pixel_m, error));
    *grid = (Grid){(int)width, (int)height, west * pixel_m, north * pixel_m, pixel_m, epsg};
    return PCCTP_OK;
}
