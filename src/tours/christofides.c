#include "tours/christofides.h"

/* How many edges join each pair of stops. */
typedef int Multigraph[MOST_TOUR_STOPS][MOST_TOUR_STOPS];

typedef struct {
    const Stops *stops;
    int odd[MOST_TOUR_STOPS];
    struct Pairing {
        double length_m;
        int partner; /* of the subset's lowest member; 0 until it is known */
    } *best;         /* by subset of `odd` */
} Matching;

static void join(Multigraph edges, int a, int b, int change) {
    edges[a][b] += change;
    edges[b][a] += change;
}

static void add_spanning_tree(const Stops *stops, Multigraph edges) {
    int anchor[MOST_TOUR_STOPS] = {0}; /* the nearest stop in the tree */
    for (uint32_t outside = bit(stops->count) - 2; outside;) {
        int next = set_first(outside);
        for (uint32_t left = outside; left;) {
            int stop = set_pop(&left);
            if (stops->distance_m[stop][anchor[stop]] < stops->distance_m[next][anchor[next]])
                next = stop;
        }
        join(edges, next, anchor[next], 1);
        outside ^= bit(next);
        for (uint32_t left = outside; left;) {
            int stop = set_pop(&left);
            if (stops->distance_m[stop][next] < stops->distance_m[stop][anchor[stop]])
                anchor[stop] = next;
        }
    }
}

static double match(Matching *matching, uint32_t subset) {
    struct Pairing *best = &matching->best[subset];
    if (!subset || best->partner)
        return best->length_m;
    int lowest = set_pop(&subset);
    for (uint32_t left = subset; left;) {
        int partner = set_pop(&left);
        double length_m =
            matching->stops->distance_m[matching->odd[lowest]][matching->odd[partner]] +
            match(matching, subset ^ bit(partner));
        if (!best->partner || length_m < best->length_m)
            *best = (struct Pairing){length_m, partner};
    }
    return best->length_m;
}

static Status add_matching(const Stops *stops, Multigraph edges, Error *error) {
    Matching matching = {.stops = stops};
    int odd_count = 0;
    for (int stop = 0; stop < stops->count; stop++) {
        int degree = 0;
        for (int other = 0; other < stops->count; other++)
            degree += edges[stop][other];
        if (degree % 2)
            matching.odd[odd_count++] = stop;
    }
    matching.best = NEW(struct Pairing, bit(odd_count));
    if (!matching.best)
        return FAIL_NO_MEMORY(error);
    uint32_t unmatched = bit(odd_count) - 1;
    match(&matching, unmatched);
    while (unmatched) {
        int partner = matching.best[unmatched].partner;
        join(edges, matching.odd[set_pop(&unmatched)], matching.odd[partner], 1);
        unmatched ^= bit(partner);
    }
    free(matching.best);
    return PCCTP_OK;
}

/* Hierholzer's algorithm, which lists the circuit backwards. */
static void trace_circuit(int stop_count, Multigraph edges, int stop, int *circuit, int *length) {
    for (int next = 0; next < stop_count; next++) {
        while (edges[stop][next] > 0) {
            join(edges, stop, next, -1);
            trace_circuit(stop_count, edges, next, circuit, length);
        }
    }
    circuit[(*length)++] = stop;
}

Status christofides_tour(const Stops *stops, int order[MOST_TOUR_STOPS], Error *error) {
    Multigraph edges = {{0}};
    add_spanning_tree(stops, edges);
    TRY(add_matching(stops, edges, error));
    int circuit[2 * MOST_TOUR_STOPS], length = 0;
    trace_circuit(stops->count, edges, 0, circuit, &length);
    for (uint32_t listed = 0; length > 0;) {
        int stop = circuit[--length];
        if (!(listed & bit(stop)))
            order[set_size(listed)] = stop;
        listed |= bit(stop);
    }
    return PCCTP_OK;
}
