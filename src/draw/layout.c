/* Stress majorisation, a node at a time, from a few seeded beginnings. */
#include "draw/layout.h"

#include <string.h>

#include "base/all_pairs.h"
#include "base/random.h"

enum { ATTEMPTS = 6, SWEEPS = 120 };

/* Shortest distances, as shares of the longest, and never so short that nodes would overlap. */
static void find_spacings(const Graph *graph, double *spacings) {
    int count = graph->nodes.count;
    for (int i = 0; i < count * count; i++)
        spacings[i] = i % (count + 1) == 0 ? 0 : INFINITY;
    for (int i = 0; i < graph->edges.count; i++) {
        const Edge *edge = &graph->edges.items[i];
        double *known = &spacings[edge->u * count + edge->v];
        if (edge->p_blocked < 1)
            spacings[edge->v * count + edge->u] = *known = fmin(*known, edge->length_m);
    }
    all_pairs_shorten(spacings, (size_t)count);
    double longest = 1e-9;
    for (int i = 0; i < count * count; i++)
        longest = isfinite(spacings[i]) ? fmax(longest, spacings[i]) : longest;
    for (int i = 0; i < count * count; i++)
        spacings[i] = 0.15 + fmin(spacings[i] / longest, 1);
}

/* Moves the node to where the others want it, and returns the stress that it was under. */
static double settle(Point *positions, int count, int node, const double *spacings) {
    Point sum = {0, 0}, at = positions[node];
    double weights = 0, stress = 0;
    for (int other = 0; other < count; other++) {
        if (other == node)
            continue;
        Point from = positions[other];
        double wanted = spacings[other], weight = 1 / (wanted * wanted);
        double actual = fmax(point_distance(at, from), 1e-9);
        sum.x += weight * (from.x + (at.x - from.x) * wanted / actual);
        sum.y += weight * (from.y + (at.y - from.y) * wanted / actual);
        weights += weight;
        stress += weight * (actual - wanted) * (actual - wanted);
    }
    if (weights > 0)
        positions[node] = (Point){sum.x / weights, sum.y / weights};
    return stress;
}

/* Turns the drawing so that its longest axis lies across the page. */
static void lay_flat(Point *positions, int count, int start) {
    Point mean = {0, 0};
    for (int i = 0; i < count; i++)
        mean = (Point){mean.x + positions[i].x / count, mean.y + positions[i].y / count};
    double spread = 0, skew = 0;
    for (int i = 0; i < count; i++) {
        Point *at = &positions[i];
        *at = (Point){at->x - mean.x, at->y - mean.y};
        spread += at->x * at->x - at->y * at->y;
        skew += 2 * at->x * at->y;
    }
    double angle = atan2(skew, spread) / 2, cosine = cos(angle), sine = sin(angle);
    double side = positions[start].x * cosine + positions[start].y * sine > 0 ? -1 : 1;
    for (int i = 0; i < count; i++)
        positions[i] = (Point){side * (positions[i].x * cosine + positions[i].y * sine),
                               positions[i].y * cosine - positions[i].x * sine};
}

Status layout_by_lengths(const Graph *graph, Point *positions, Error *error) {
    int count = graph->nodes.count;
    if (count > LAYOUT_MOST_NODES)
        return FAIL(error, PCCTP_OVER_LIMIT,
                    "a graph without positions is drawn with at most %d nodes, and this has %d",
                    LAYOUT_MOST_NODES, count);
    double *spacings = NEW(double, count *count), least_stress = INFINITY;
    if (!spacings)
        return FAIL_NO_MEMORY(error);
    find_spacings(graph, spacings);
    Random random = {1};
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        Point tried[LAYOUT_MOST_NODES];
        for (int i = 0; i < count; i++) {
            tried[i].x = random_unit(&random);
            tried[i].y = random_unit(&random);
        }
        double stress = 0;
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            stress = 0;
            for (int i = 0; i < count; i++)
                stress += settle(tried, count, i, spacings + i * count);
        }
        if (stress < least_stress) {
            least_stress = stress;
            memcpy(positions, tried, sizeof *tried * (size_t)count);
        }
    }
    free(spacings);
    if (count > 0)
        lay_flat(positions, count, graph->start);
    return PCCTP_OK;
}
