/* Shortest distances between all pairs (Floyd and Warshall), in O(count^3). */
#pragma once

#include <math.h>
#include <stddef.h>

/* `table` is square, row by row. It comes with the direct distances, infinite where there is none.
 */
static inline void all_pairs_shorten(double *table, size_t count) {
    for (size_t via = 0; via < count; via++) {
        for (double *row = table; row < table + count * count; row += count) {
            double first = row[via];
            for (size_t to = 0; first < INFINITY && to < count; to++) {
                double through = first + table[via * count + to];
                row[to] = through < row[to] ? through : row[to];
            }
        }
    }
}
