#include "search/tour_cache.h"

#include <assert.h>
#include <string.h>

#include "base/key_map.h"
#include "base/pages.h"
#include "tours/held_karp.h"

enum {
    UNIT_BYTES = 64,
    SMALLEST_CACHE_BYTES = 1 << 20,
    AMPLE_CACHE_BYTES = 48 << 20,
    AMPLE_TABLES = 512,
    FEWEST_TABLES = 4,      /* that the cache must have room for */
    OVERHEAD_SUBSETS = 256, /* what a table's distances cost, in subsets of Held-Karp */
};

/* Followed in memory by rows of distances and of steps, for each stop and then for home, and by
 * the Held-Karp table. */
typedef struct TourTable {
    _Alignas(UNIT_BYTES) const struct TourTable *older; /* for the same world, with other stops */
    StopSet stops;
    size_t subsets_spent; /* on this world so far */
    int stop_count;
    int8_t stop_places[HELD_KARP_MOST_STOPS + 1];
} TourTable;

/* Tables are laid end to end, and all dropped when the memory is full. */
struct TourCache {
    Relaxation relaxation;
    KeyMap newest; /* for each world: where its table begins, in units */
    unsigned char *memory;
    size_t used_bytes, size_bytes;
    int most_stops;
    Arena arena;
};

typedef struct {
    PassageSet closed, tolled;
} ImaginedWorld;

/* A state's two sets of passages serve to tell worlds apart. */
static Key key_of(ImaginedWorld world) {
    return search_state_key((SearchState){.open = world.tolled, .blocked = world.closed});
}

static size_t table_bytes(const TourCache *cache, int stop_count) {
    size_t row_cells = (size_t)(stop_count + 1) * cache->relaxation.columns;
    return sizeof(TourTable) + row_cells * (sizeof(float) + sizeof(Step)) +
           held_karp_cells(stop_count) * sizeof(float);
}

static bool allocate(TourCache *cache, const Places *places, size_t budget_bytes) {
    if (!relaxation_init(&cache->relaxation, places, &cache->arena))
        return false;
    /* Small tables are quicker to build again than to fetch from a large cache. The index takes up
     * to a quarter of the budget. */
    double largest_bytes = (double)table_bytes(cache, places->home);
    double wanted_bytes = fmin(pow(4, places->passage_count) * FEWEST_TABLES * largest_bytes,
                               fmax(AMPLE_CACHE_BYTES, AMPLE_TABLES * largest_bytes));
    double allowed_bytes = fmin((double)budget_bytes * 0.75, 0x1p30 * UNIT_BYTES);
    cache->size_bytes = (size_t)fmax(fmin(wanted_bytes, allowed_bytes), SMALLEST_CACHE_BYTES);
    while (!(cache->memory = pages_allocate(cache->size_bytes)) &&
           cache->size_bytes > SMALLEST_CACHE_BYTES)
        cache->size_bytes /= 2;
    cache->most_stops = HELD_KARP_MOST_STOPS;
    while (table_bytes(cache, cache->most_stops) > cache->size_bytes / FEWEST_TABLES)
        cache->most_stops--;
    return cache->memory;
}

Status tour_cache_create(const Places *places, size_t budget_bytes, TourCache **cache,
                         Error *error) {
    *cache = NEW(TourCache, 1);
    if (*cache && allocate(*cache, places, budget_bytes))
        return PCCTP_OK;
    tour_cache_free(*cache);
    *cache = NULL;
    return FAIL_NO_MEMORY(error);
}

void tour_cache_free(TourCache *cache) {
    if (!cache)
        return;
    key_map_free(&cache->newest);
    free(cache->memory);
    arena_free(&cache->arena);
    free(cache);
}

int tour_cache_most_stops(const TourCache *cache) {
    return cache->most_stops;
}

typedef struct {
    float *distance_m;
    Step *steps;
    float *walk_m;
} Contents;

static Contents contents_of(const TourTable *table, int columns) {
    int row_cells = (table->stop_count + 1) * columns;
    float *first = (float *)(table + 1);
    return (Contents){first, (Step *)(first + row_cells), first + 2 * row_cells};
}

static void fill(TourCache *cache, ImaginedWorld world, TourTable *table) {
    Relaxation *relaxation = &cache->relaxation;
    relaxation_measure(relaxation, world.closed, world.tolled);
    for (StopSet left = table->stops; left; left &= left - 1)
        table->stop_places[table->stop_count++] = (int8_t)set_first(left);
    int count = table->stop_count, columns = relaxation->columns;
    table->stop_places[count] = (int8_t)relaxation->places->home;

    Contents contents = contents_of(table, columns);
    FloatDistances between;
    for (int to = 0; to <= count; to++) {
        const float *row_m = &relaxation->distance_m[table->stop_places[to] * columns];
        memcpy(&contents.distance_m[to * columns], row_m, columns * sizeof(float));
        memcpy(&contents.steps[to * columns], &relaxation->steps[table->stop_places[to] * columns],
               columns * sizeof(Step));
        for (int from = 0; from < count; from++)
            between[from][to] = row_m[table->stop_places[from]];
    }
    problem_spend(relaxation->places->problem, 200 + held_karp_work(count));
    held_karp_float(relaxation->simd, count, between, contents.walk_m);
}

static const TourTable *table_for(TourCache *cache, ImaginedWorld world, StopSet stops) {
    int unit = key_map_find(&cache->newest, key_of(world));
    const TourTable *newest =
        unit == KEY_ABSENT ? NULL : (const TourTable *)(cache->memory + (size_t)unit * UNIT_BYTES);
    StopSet all_stops = stops;
    for (const TourTable *table = newest; table; table = table->older) {
        if (!(stops & ~table->stops))
            return table;
        all_stops |= table->stops;
    }
    /* Once the small tables of a world have cost half as much as one for all their stops, that
     * one is built, so that neither choice wastes more than a constant factor. */
    size_t spent = (newest ? newest->subsets_spent : 0) + bit(set_size(stops)) + OVERHEAD_SUBSETS;
    if (set_size(all_stops) <= cache->most_stops && bit(set_size(all_stops)) <= 2 * spent) {
        stops = all_stops;
        newest = NULL;
    }
    size_t bytes = table_bytes(cache, set_size(stops));
    if (cache->used_bytes + bytes > cache->size_bytes ||
        !key_map_put(&cache->newest, key_of(world), (int)(cache->used_bytes / UNIT_BYTES))) {
        key_map_clear(&cache->newest);
        cache->used_bytes = 0;
        newest = NULL;
        /* If even this fails, the table is used once and forgotten. */
        (void)key_map_put(&cache->newest, key_of(world), 0);
    }
    TourTable *table = (TourTable *)(cache->memory + cache->used_bytes);
    cache->used_bytes += bytes;
    *table = (TourTable){.older = newest, .stops = stops, .subsets_spent = spent};
    fill(cache, world, table);
    return table;
}

SIMD_INLINE void read_tour(const Places *places, const TourTable *table, int columns, StopSet stops,
                           int place, Tour *tour) {
    Contents contents = contents_of(table, columns);
    int count = table->stop_count;
    uint32_t subset = set_ranks(stops, table->stops);
    float *restrict from_m = tour->from_m;
    for (int from = 0; from < columns; from++)
        from_m[from] = subset ? INFINITY : contents.distance_m[count * columns + from];
    for (uint32_t left = subset; left;) {
        int first = set_pop(&left);
        float rest_m = contents.walk_m[held_karp_cell(count, first, subset ^ bit(first))];
        for (int block = 0; block < columns; block += PLACE_LANES) {
            const float *restrict there_m = &contents.distance_m[first * columns + block];
#pragma omp simd
            for (int lane = 0; lane < PLACE_LANES; lane++) {
                float walk_m = there_m[lane] + rest_m;
                from_m[block + lane] =
                    from_m[block + lane] < walk_m ? from_m[block + lane] : walk_m;
            }
        }
    }

    tour->passages = 0;
    while (subset) {
        int best = set_first(subset);
        float best_m = INFINITY;
        for (uint32_t left = subset; left;) {
            int first = set_pop(&left);
            float walk_m = contents.distance_m[first * columns + place] +
                           contents.walk_m[held_karp_cell(count, first, subset ^ bit(first))];
            best = walk_m < best_m ? first : best;
            best_m = walk_m < best_m ? walk_m : best_m;
        }
        tour->passages |= steps_passages(places, &contents.steps[best * columns], place);
        place = (int)table->stop_places[best];
        subset ^= bit(best);
    }
    tour->passages |= steps_passages(places, &contents.steps[count * columns], place);
}

SIMD_VARIANTS(read_tour,
              (const Places *places, const TourTable *table, int columns, StopSet stops, int place,
               Tour *tour),
              (places, table, columns, stops, place, tour));

void tour_cache_find(TourCache *cache, PassageSet closed, PassageSet tolled, StopSet stops,
                     int place, Tour *tour) {
    assert(set_size(stops) <= cache->most_stops);
    const TourTable *table = table_for(cache, (ImaginedWorld){closed, tolled & ~closed}, stops);
    int count = set_size(stops);
    problem_spend(cache->relaxation.places->problem, 100 + 10 * count + count * count);
    read_tour_variants[cache->relaxation.simd](cache->relaxation.places, table,
                                               cache->relaxation.columns, stops, place, tour);
}
