/* Bodies are the vertices here and pinch points the edges, with one more vertex, the root, joined
 * to each body that has a site. A pinch point lies on a simple path between two such bodies exactly
 * if it shares a cycle with an edge of the root. Edges share a cycle exactly if a chain of a
 * spanning tree's fundamental cycles joins them. */
#include "base/partition.h"
#include "roadmap/prune.h"

typedef struct {
    int first_end; /* one more than an index into `next_end`, or 0 */
    int depth;     /* from the root, or 0 if out of reach */
    int parent, parent_edge;
} Vertex;

typedef struct {
    const Waters *waters;
    const Pinches *pinches;
    Vertex *vertices;
    int *next_end; /* by 2 * pinch + side, the next at the same body, counted as `first_end` is */
    int *queue;
    int *blocks; /* a partition of the pinch points and one more: all the root's edges as one */
} BodyGraph;

static int body_at(const BodyGraph *graph, int end) {
    return graph->waters->body_of[graph->pinches->list.items[end / 2].ends[end % 2]];
}

static void grow_tree(BodyGraph *graph, const int *site_cells, int site_count) {
    Vertex *vertices = graph->vertices;
    int pinch_count = graph->pinches->list.count, queued = 0;
    for (int end = 0; end < 2 * pinch_count; end++) {
        graph->next_end[end] = vertices[body_at(graph, end)].first_end;
        vertices[body_at(graph, end)].first_end = end + 1;
    }
    for (int i = 0; i < site_count; i++) {
        int body = graph->waters->body_of[site_cells[i]];
        if (vertices[body].depth == 0)
            graph->queue[queued++] = body;
        vertices[body] =
            (Vertex){vertices[body].first_end, 1, graph->waters->bodies.count, pinch_count};
    }
    for (int i = 0; i < queued; i++) {
        int body = graph->queue[i];
        for (int end = vertices[body].first_end - 1; end >= 0; end = graph->next_end[end] - 1) {
            int next = body_at(graph, end ^ 1);
            if (vertices[next].depth > 0)
                continue;
            vertices[next] =
                (Vertex){vertices[next].first_end, vertices[body].depth + 1, body, end / 2};
            graph->queue[queued++] = next;
        }
    }
}

/* If the pinch point closes a cycle of the tree, puts that cycle into one block. */
static void join_cycle(BodyGraph *graph, int pinch, PinchUse *uses) {
    const Vertex *vertices = graph->vertices;
    int a = body_at(graph, 2 * pinch), b = body_at(graph, 2 * pinch + 1);
    if (vertices[a].depth == 0 || vertices[a].parent_edge == pinch ||
        vertices[b].parent_edge == pinch)
        return;
    uses[pinch].role = ROLE_UNDECIDED;
    while (a != b) {
        int *deeper = vertices[a].depth >= vertices[b].depth ? &a : &b;
        int edge = vertices[*deeper].parent_edge;
        partition_join(graph->blocks, pinch, edge);
        if (edge < graph->pinches->list.count)
            uses[edge].role = ROLE_UNDECIDED;
        *deeper = vertices[*deeper].parent;
    }
}

bool find_links(const Waters *waters, const Pinches *pinches, const int *site_cells, int site_count,
                PinchUse *uses) {
    int count = pinches->list.count;
    BodyGraph graph = {waters,
                       pinches,
                       .vertices = NEW(Vertex, waters->bodies.count + 1),
                       .next_end = NEW(int, 2 * count),
                       .queue = NEW(int, waters->bodies.count),
                       .blocks = partition_create(count + 1)};
    bool done = graph.vertices && graph.next_end && graph.queue && graph.blocks;
    if (done) {
        grow_tree(&graph, site_cells, site_count);
        for (int i = 0; i < count; i++)
            uses[i].role = ROLE_USELESS;
        for (int i = 0; i < count; i++)
            join_cycle(&graph, i, uses);
        for (int i = 0; i < count; i++)
            if (partition_find(graph.blocks, i) == partition_find(graph.blocks, count))
                uses[i].role = ROLE_LINK;
    }
    free(graph.vertices);
    free(graph.next_end);
    free(graph.queue);
    free(graph.blocks);
    return done;
}
