#include "geo/blocks.h"

#include <string.h>

#include <cpl_vsi.h>

#include "base/hash.h"
#include "base/shared_files.h"

/* Smaller blocks, such as strips of one row, are shared in groups. Larger ones are not shared. */
enum { LEAST_SIDE = 256, MOST_PIXELS = 1 << 24 };

static int least(int a, int b) {
    return a < b ? a : b;
}

static PixelBox first_block(GDALRasterBandH band) {
    PixelBox block = {0};
    GDALGetBlockSize(band, &block.width, &block.height);
    block.width *= (LEAST_SIDE - 1) / block.width + 1;
    block.height *= (LEAST_SIDE - 1) / block.height + 1;
    return block;
}

static PixelBox overlap(PixelBox a, PixelBox b) {
    int column = a.column > b.column ? a.column : b.column, row = a.row > b.row ? a.row : b.row;
    return (PixelBox){column, row, least(a.column + a.width, b.column + b.width) - column,
                      least(a.row + a.height, b.row + b.height) - row};
}

bool blocks_are_shared(GDALRasterBandH band) {
    GDALDatasetH raster = GDALGetBandDataset(band);
    GDALDriverH driver = GDALGetDatasetDriver(raster);
    PixelBox block = first_block(band);
    return shared_files_are_open() && (double)block.width * block.height <= MOST_PIXELS &&
           (strstr(GDALGetDescription(raster), "://") ||
            (driver && strncmp(GDALGetDriverShortName(driver), "JP2", 3) == 0));
}

static bool read_box(GDALRasterBandH band, PixelBox box, void *values, GDALDataType type) {
    return GDALRasterIO(band, GF_Read, box.column, box.row, box.width, box.height, values,
                        box.width, box.height, type, 0, 0) == CE_None;
}

/* Fills at least the rows of `part` in `pixels`, which has room for the whole block. */
static bool get_block(GDALRasterBandH band, PixelBox block, PixelBox part, char *pixels) {
    GDALDataType type = GDALGetRasterDataType(band);
    const int place[] = {GDALGetBandNumber(band), block.column, block.row};
    uint64_t key =
        hash_bytes(hash_text(0, GDALGetDescription(GDALGetBandDataset(band))), place, sizeof place);
    size_t row_bytes = (size_t)block.width * (size_t)GDALGetDataTypeSizeBytes(type);
    size_t offset = (size_t)(part.row - block.row) * row_bytes;
    size_t size = (size_t)part.height * row_bytes;
    if (shared_file_read(key, offset, pixels + offset, size))
        return true;
    KeyLock claim = shared_file_claim(key);
    bool read = shared_file_read(key, offset, pixels + offset, size);
    if (!read) {
        /* Not GDALReadBlock, which fetches a large block of a GeoTIFF in several requests. */
        read = read_box(band, block, pixels, type);
        if (read && !gdal_failed())
            shared_file_write(key, pixels, (size_t)block.height * row_bytes, SHARE_WITHIN_BUDGET);
        GDALFlushRasterCache(band);
    }
    key_lock_release(&claim);
    return read;
}

static void copy_part(const char *pixels, GDALDataType type, PixelBox block, PixelBox part,
                      PixelBox box, float *values) {
    int bytes = GDALGetDataTypeSizeBytes(type);
    for (int row = part.row; row < part.row + part.height; row++) {
        ptrdiff_t from = (ptrdiff_t)(row - block.row) * block.width + part.column - block.column;
        ptrdiff_t to = (ptrdiff_t)(row - box.row) * box.width + part.column - box.column;
        GDALCopyWords(pixels + from * bytes, type, bytes, values + to, GDT_Float32, sizeof *values,
                      part.width);
    }
}

bool blocks_read(GDALRasterBandH band, PixelBox box, float *values) {
    if (!blocks_are_shared(band))
        return read_box(band, box, values, GDT_Float32);
    GDALDataType type = GDALGetRasterDataType(band);
    const PixelBox step = first_block(band);
    const PixelBox whole = {0, 0, GDALGetRasterBandXSize(band), GDALGetRasterBandYSize(band)};
    char *pixels = VSI_MALLOC3_VERBOSE((size_t)step.width, (size_t)step.height,
                                       GDALGetDataTypeSizeBytes(type));
    bool read = pixels;
    for (int row = box.row - box.row % step.height; row < box.row + box.height;
         row += step.height) {
        for (int column = box.column - box.column % step.width;
             read && column < box.column + box.width; column += step.width) {
            PixelBox block = overlap((PixelBox){column, row, step.width, step.height}, whole);
            PixelBox part = overlap(block, box);
            read = get_block(band, block, part, pixels);
            if (read)
                copy_part(pixels, type, block, part, box, values);
        }
    }
    VSIFree(pixels);
    return read;
}
