#include "draw/water_image.h"

#include <string.h>

#include <cpl_string.h>
#include <zlib.h>

#include "base/array.h"

/* The palette: probability in steps of 1 / LEVELS, and then unseen. */
enum { LEVELS = 50, UNSEEN = LEVELS + 1, LONGEST_SIDE = 2000 };

static uint8_t blend(uint8_t from, uint8_t to, double share) {
    return (uint8_t)lround(from + (to - from) * share);
}

Colour water_colour(double probability) {
    static const struct {
        double probability;
        Colour colour;
    } stops[] = {{0, {241, 239, 233}},
                 {0.1, {246, 235, 176}},
                 {0.5, {196, 226, 178}},
                 {0.85, {164, 214, 214}},
                 {1, {142, 193, 230}}};
    if (isnan(probability))
        return (Colour){205, 205, 205};
    int upper = 1;
    while (upper < COUNT_OF(stops) - 1 && probability > stops[upper].probability)
        upper++;
    Colour a = stops[upper - 1].colour, b = stops[upper].colour;
    double low = stops[upper - 1].probability;
    double share = (probability - low) / (stops[upper].probability - low);
    return (Colour){blend(a.red, b.red, share), blend(a.green, b.green, share),
                    blend(a.blue, b.blue, share)};
}

static void add_number(Text *png, uint32_t number) {
    const uint8_t bytes[] = {(uint8_t)(number >> 24), (uint8_t)(number >> 16),
                             (uint8_t)(number >> 8), (uint8_t)number};
    text_add_bytes(png, bytes, sizeof bytes);
}

static void add_chunk(Text *png, const char type[4], const void *bytes, size_t size) {
    add_number(png, (uint32_t)size);
    text_add_bytes(png, type, 4);
    text_add_bytes(png, bytes, size);
    add_number(png, (uint32_t)crc32(crc32(0, (const Bytef *)type, 4), bytes, (uInt)size));
}

static void add_head(Text *png, int width, int height) {
    text_add(png, "\x89PNG\r\n\x1a\n");
    /* Eight bits a pixel, from a palette. */
    const uint8_t header[13] = {0, 0, (uint8_t)(width >> 8),  (uint8_t)width,
                                0, 0, (uint8_t)(height >> 8), (uint8_t)height,
                                8, 3};
    add_chunk(png, "IHDR", header, sizeof header);
    Colour palette[UNSEEN + 1];
    for (int level = 0; level <= UNSEEN; level++)
        palette[level] = water_colour(level == UNSEEN ? NAN : (double)level / LEVELS);
    add_chunk(png, "PLTE", palette, sizeof palette);
}

/* Each row begins with a zero, PNG's mark for an unfiltered row. */
static void fill_rows(const Mask *mask, PixelBox box, int width, int height, uint8_t *rows) {
    for (int y = 0; y < height; y++) {
        int row = box.row + (int)((y + 0.5) * box.height / height);
        for (int x = 0; x < width; x++) {
            int column = box.column + (int)((x + 0.5) * box.width / width);
            float probability = mask->probability[row * mask->grid.width + column];
            rows[y * (width + 1) + x + 1] =
                isnan(probability) ? UNSEEN
                                   : (uint8_t)lroundf(fminf(fmaxf(probability, 0), 1) * LEVELS);
        }
    }
}

Status water_image_url(const Mask *mask, PixelBox box, Text *out, Error *error) {
    int thinning = ((box.width > box.height ? box.width : box.height) - 1) / LONGEST_SIDE + 1;
    int width = (box.width - 1) / thinning + 1, height = (box.height - 1) / thinning + 1;
    uLong size = (uLong)(width + 1) * (uLong)height, packed_size = compressBound(size);
    uint8_t *rows = NEW(uint8_t, size), *packed = NEW(uint8_t, packed_size);
    if (rows)
        fill_rows(mask, box, width, height, rows);
    Text png = {0};
    Status status = PCCTP_OK;
    if (rows && packed && compress(packed, &packed_size, rows, size) == Z_OK) {
        add_head(&png, width, height);
        add_chunk(&png, "IDAT", packed, packed_size);
        add_chunk(&png, "IEND", "", 0);
        status = text_status(&png, error);
    } else {
        status = FAIL_NO_MEMORY(error);
    }
    if (status == PCCTP_OK) {
        char *encoded = CPLBase64Encode((int)png.length, (const GByte *)png.data);
        text_format(out, "data:image/png;base64,%s", encoded);
        CPLFree(encoded);
    }
    text_free(&png);
    free(rows);
    free(packed);
    return status;
}
