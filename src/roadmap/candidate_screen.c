/* The floods from neighbouring rim cells cover nearly the same cells, so they are made together:
 * the mask is cut into strips of columns, and each strip's sources into batches.
 *
 * No candidate is missed. A batch's crossings are exact, since they are made in a window that holds
 * all that the limit lets them reach. Its ways along the rim are cut short, which can only make one
 * seem too long, and so keep its source. */
#include "roadmap/candidate_screen.h"

#include <limits.h>

#include "roadmap/candidates.h"
#include "roadmap/lane_flood.h"

enum { STRIP_COLUMNS = 24, MOST_BATCH_ROWS = 32, MOST_RIM_PASSES = 4 };
enum { MOST_NODES = 500000 }; /* at about 230 bytes each */
enum { DETOUR_UNIT = 16 };

/* Each list is in order. */
typedef struct {
    CellList sources;  /* in the strip's own columns */
    CellList doubtful; /* within the crossing's limit of them */
    CellList rim;      /* within reach of them */
} Strip;

typedef struct {
    const Waters *waters;
    int margin, reach; /* in pixels: how far a crossing may stray, and where it may end */
    int detour;        /* in DETOUR_UNITs, rounded down */
    Nodes nodes;       /* the rim and the doubtful water */
    Strip *strips;
    int strip_count;
    LaneFlood crossing, along_rim;
} Screen;

static bool number_nodes(Screen *screen) {
    const uint8_t *flags = screen->waters->flags;
    int cell_count = screen->waters->cell_count, count = 1;
    for (int cell = 0; cell < cell_count; cell++)
        count += (flags[cell] & (CELL_RIM | CELL_DOUBTFUL)) != 0;
    if (count > MOST_NODES)
        return true;
    int *of_cell = screen->nodes.of_cell = NEW(int, cell_count);
    if (!of_cell || !ARRAY_RESERVE(&screen->nodes.cells, count + 1))
        return false;
    int *cells = screen->nodes.cells.items;
    cells[0] = 0;
    for (int cell = 0, node = 1; node < count; cell++) {
        cells[node] = cell;
        node += (flags[cell] & (CELL_RIM | CELL_DOUBTFUL)) != 0;
    }
    for (int node = 0; node < count; node++)
        of_cell[cells[node]] = node;
    screen->nodes.cells.count = count;
    return true;
}

static bool add_to_strips(Screen *screen, int node, int column, bool is_rim) {
    int margin = is_rim ? screen->reach : screen->margin;
    int first = column > margin ? (column - margin) / STRIP_COLUMNS : 0;
    for (int i = first; i <= (column + margin) / STRIP_COLUMNS && i < screen->strip_count; i++)
        if (!ARRAY_PUSH(is_rim ? &screen->strips[i].rim : &screen->strips[i].doubtful, node))
            return false;
    return true;
}

static bool fill_strips(Screen *screen, const CellList *sources) {
    const Waters *waters = screen->waters;
    screen->strip_count = waters->mask->grid.width / STRIP_COLUMNS + 1;
    screen->strips = NEW(Strip, screen->strip_count);
    bool done = screen->strips;
    for (int node = 1; done && node < screen->nodes.cells.count; node++) {
        int cell = screen->nodes.cells.items[node], column = cell_column(waters, cell);
        done =
            (!(waters->flags[cell] & CELL_RIM) || add_to_strips(screen, node, column, true)) &&
            (!(waters->flags[cell] & CELL_DOUBTFUL) || add_to_strips(screen, node, column, false));
    }
    for (int i = 0; done && i < sources->count; i++) {
        Strip *strip = &screen->strips[cell_column(waters, sources->items[i]) / STRIP_COLUMNS];
        done = ARRAY_PUSH(&strip->sources, screen->nodes.of_cell[sources->items[i]]);
    }
    return done;
}

static int row_of(const Screen *screen, int node) {
    return cell_row(screen->waters, screen->nodes.cells.items[node]);
}

static int count_above(const Screen *screen, const CellList *nodes, int row) {
    int low = 0, first_cell = cell_at(screen->waters, 0, row);
    for (int high = nodes->count; low < high;) {
        int middle = (low + high) / 2;
        if (screen->nodes.cells.items[nodes->items[middle]] < first_cell)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static NodeSpan within_rows(const Screen *screen, const CellList *nodes, int top, int bottom) {
    int first = count_above(screen, nodes, top);
    return (NodeSpan){nodes->count ? nodes->items + first : NULL,
                      count_above(screen, nodes, bottom + 1) - first};
}

/* By lane. */
typedef struct {
    int cells[FLOOD_LANES], columns[FLOOD_LANES], rows[FLOOD_LANES];
    int is_kept[FLOOD_LANES];
} Batch;

SIMD_INLINE void try_ends(const Screen *screen, NodeSpan ends, Batch *restrict batch) {
    int reach = screen->reach, detour = screen->detour;
    int unreached = screen->crossing.unreached.lane[0];
    for (int end = 0; end < ends.count; end++) {
        int node = ends.items[end], cell = screen->nodes.cells.items[node];
        int column = cell_column(screen->waters, cell), row = cell_row(screen->waters, cell);
        Lanes crossing = lane_flood_costs(&screen->crossing, node);
        const Lanes *along_rim = &screen->along_rim.costs[node];
        for (int i = 0; i < FLOOD_LANES; i++)
            batch->is_kept[i] |= (cell > batch->cells[i]) & (row - batch->rows[i] <= reach) &
                                 (abs(column - batch->columns[i]) <= reach) &
                                 (crossing.lane[i] < unreached) &
                                 (along_rim->lane[i] * DETOUR_UNIT > crossing.lane[i] * detour);
    }
}

SIMD_VARIANTS(try_ends, (const Screen *screen, NodeSpan ends, Batch *restrict batch),
              (screen, ends, batch));

/* Marks the sources that are ruled out. */
static void screen_batch(Screen *screen, const Strip *strip, NodeSpan sources, bool *is_out) {
    Batch batch = {0};
    for (int i = 0; i < sources.count; i++) {
        batch.cells[i] = screen->nodes.cells.items[sources.items[i]];
        batch.columns[i] = cell_column(screen->waters, batch.cells[i]);
        batch.rows[i] = cell_row(screen->waters, batch.cells[i]);
    }
    int top = batch.rows[0], bottom = batch.rows[sources.count - 1];
    int margin = screen->margin, reach = screen->reach;
    NodeSpan doubtful = within_rows(screen, &strip->doubtful, top - margin, bottom + margin);
    NodeSpan rim = within_rows(screen, &strip->rim, top - reach / 2, bottom + reach);
    lane_flood_from(&screen->crossing, sources, doubtful, INT_MAX);
    lane_flood_from(&screen->along_rim, sources, rim, MOST_RIM_PASSES);
    try_ends_variants[screen->crossing.simd](screen, rim, &batch);
    lane_flood_forget(&screen->crossing, sources, doubtful);
    lane_flood_forget(&screen->along_rim, sources, rim);
    for (int i = 0; i < sources.count; i++)
        is_out[sources.items[i]] = !batch.is_kept[i];
}

static void screen_strip(Screen *screen, const Strip *strip, bool *is_out) {
    for (int first = 0; first < strip->sources.count;) {
        NodeSpan sources = {strip->sources.items + first, 1};
        int last_row = row_of(screen, sources.items[0]) + MOST_BATCH_ROWS;
        while (++first < strip->sources.count && sources.count < FLOOD_LANES &&
               row_of(screen, strip->sources.items[first]) < last_row)
            sources.count++;
        screen_batch(screen, strip, sources, is_out);
    }
}

static bool screen_sources(Screen *screen, Stop stop, CellList *sources) {
    bool *is_out = NEW(bool, screen->nodes.cells.count);
    if (!is_out)
        return false;
    for (int i = 0; i < screen->strip_count && !stop_requested(stop); i++)
        screen_strip(screen, &screen->strips[i], is_out);
    int kept = 0;
    for (int i = 0; i < sources->count; i++)
        if (!is_out[screen->nodes.of_cell[sources->items[i]]])
            sources->items[kept++] = sources->items[i];
    sources->count = kept;
    free(is_out);
    return true;
}

static void screen_free(Screen *screen) {
    for (int i = 0; screen->strips && i < screen->strip_count; i++) {
        free(screen->strips[i].sources.items);
        free(screen->strips[i].doubtful.items);
        free(screen->strips[i].rim.items);
    }
    free(screen->strips);
    free(screen->nodes.cells.items);
    free(screen->nodes.of_cell);
    lane_flood_free(&screen->crossing);
    lane_flood_free(&screen->along_rim);
}

bool candidate_screen(const Flood *flood, const FloodRules *crossing, Stop stop,
                      CellList *sources) {
    const Waters *waters = flood->waters;
    double detour = waters->options.pinch_detour;
    if (detour * crossing->limit > LANE_MOST_LIMIT)
        return true;
    FloodRules along_rim = {CELL_RIM, CELL_RIM, CELL_CERTAIN,
                            .limit = (int)(detour * crossing->limit)};
    Screen screen = {waters, crossing->limit / STEP_STRAIGHT, candidate_reach(waters),
                     .detour = (int)(detour * DETOUR_UNIT)};
    /* A crossing that strays must also come back within reach. */
    if (screen.reach < screen.margin)
        screen.margin = (screen.margin + screen.reach + 1) / 2;
    bool done = number_nodes(&screen);
    if (done && screen.nodes.of_cell)
        done = fill_strips(&screen, sources) &&
               lane_flood_init(&screen.crossing, flood, crossing, &screen.nodes) &&
               lane_flood_init(&screen.along_rim, flood, &along_rim, &screen.nodes) &&
               screen_sources(&screen, stop, sources);
    screen_free(&screen);
    return done;
}
