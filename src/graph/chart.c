#include "graph/chart.h"

#include "base/pages.h"
#include "graph/held_karp.h"
#include "graph/paths.h"

static const double tour_tie = 1e-9;

typedef struct {
    PathTree tree;
    bool grown;
    EdgeSet closed, used;
} CachedTree;

struct Chart {
    Problem problem;
    SimdLevel simd;
    CachedTree *trees; /* by root */
    double *table;     /* Held-Karp, for the subsets of `covered` without `closed` */
    TargetSet covered;
    EdgeSet closed;
    Arena arena;
};

/* Takes room for the worst case, so that no question can fail. Pages never used cost nothing. */
static Status init(Chart *chart, const Graph *graph, Error *error) {
    const Problem *problem = &chart->problem;
    TRY(problem_init(&chart->problem, graph, error));
    chart->simd = simd_level();
    chart->table = pages_allocate(sizeof(double) * held_karp_cells(problem->target_count));
    chart->trees = ARENA_NEW(&chart->arena, CachedTree, graph->nodes.count);
    bool allocated = chart->table && chart->trees;
    for (int root = 0; allocated && root < graph->nodes.count; root++)
        allocated = path_tree_allocate(problem, &chart->arena, &chart->trees[root].tree);
    return allocated ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status chart_create(const Graph *graph, Chart **chart, Error *error) {
    *chart = NEW(Chart, 1);
    Status status = *chart ? init(*chart, graph, error) : FAIL_NO_MEMORY(error);
    if (status != PCCTP_OK) {
        chart_free(*chart);
        *chart = NULL;
    }
    return status;
}

void chart_free(Chart *chart) {
    if (!chart)
        return;
    problem_free(&chart->problem);
    free(chart->table);
    arena_free(&chart->arena);
    free(chart);
}

const Problem *chart_problem(const Chart *chart) {
    return &chart->problem;
}

/* A tree stays right when more edges close, as long as it uses none of them. */
static const PathTree *tree_to(Chart *chart, EdgeSet closed, int root) {
    CachedTree *cached = &chart->trees[root];
    if (!cached->grown || (cached->closed & ~closed) || (cached->used & closed)) {
        cached->used = path_tree_grow(&chart->problem, root, closed, NULL, &cached->tree);
        cached->closed = closed;
        cached->grown = true;
    }
    return &cached->tree;
}

double chart_distance_m(Chart *chart, EdgeSet closed, int from, int to) {
    return tree_to(chart, closed, to)->distance_m[from];
}

int chart_next_edge(Chart *chart, EdgeSet closed, int from, int to) {
    return tree_to(chart, closed, to)->first_edge[from];
}

int chart_nearest(Chart *chart, EdgeSet closed, int from, TargetSet targets) {
    int nearest = chart->problem.graph->start;
    for (double nearest_m = INFINITY; targets;) {
        int node = chart->problem.targets[set_pop(&targets)];
        double distance_m = chart_distance_m(chart, closed, from, node);
        if (distance_m < nearest_m) {
            nearest_m = distance_m;
            nearest = node;
        }
    }
    return nearest;
}

static void cover(Chart *chart, EdgeSet closed, TargetSet targets) {
    if (closed == chart->closed && !(targets & ~chart->covered))
        return;
    chart->closed = closed;
    chart->covered = targets;
    const Problem *problem = &chart->problem;
    int stops[MOST_TARGETS + 1], count = 0;
    while (targets)
        stops[count++] = problem->targets[set_pop(&targets)];
    stops[count] = problem->graph->start;
    DoubleDistances between;
    for (int to = 0; to <= count; to++) {
        const double *distance_m = tree_to(chart, closed, stops[to])->distance_m;
        for (int from = 0; from < count; from++)
            between[from][to] = distance_m[stops[from]];
    }
    held_karp_double(chart->simd, count, between, chart->table);
}

/* Fills walk_m[t] with the shortest walk that goes to target t first; returns the least. */
static double walks_by_first_target(Chart *chart, EdgeSet closed, int from, TargetSet targets,
                                    double walk_m[MOST_TARGETS]) {
    if (!targets)
        return chart_distance_m(chart, closed, from, chart->problem.graph->start);
    cover(chart, closed, targets);
    int stop_count = set_size(chart->covered);
    uint32_t subset = set_ranks(targets, chart->covered);
    double least_m = INFINITY;
    for (uint32_t columns = subset; targets;) {
        int target = set_pop(&targets), column = set_pop(&columns);
        walk_m[target] = chart_distance_m(chart, closed, from, chart->problem.targets[target]) +
                         chart->table[held_karp_cell(stop_count, column, subset ^ bit(column))];
        least_m = walk_m[target] < least_m ? walk_m[target] : least_m;
    }
    return least_m;
}

double chart_tour_m(Chart *chart, EdgeSet closed, int from, TargetSet targets) {
    double walk_m[MOST_TARGETS];
    return walks_by_first_target(chart, closed, from, targets, walk_m);
}

static int goal_within(Chart *chart, EdgeSet closed, int from, TargetSet targets, double tie) {
    double walk_m[MOST_TARGETS] = {0};
    double longest_m = walks_by_first_target(chart, closed, from, targets, walk_m) * (1 + tie);
    TargetSet firsts = 0;
    while (targets) {
        int target = set_pop(&targets);
        firsts |= walk_m[target] <= longest_m ? bit(target) : 0;
    }
    return chart_nearest(chart, closed, from, firsts);
}

int chart_tour_goal(Chart *chart, EdgeSet closed, int from, TargetSet targets) {
    return goal_within(chart, closed, from, targets, tour_tie);
}

EdgeSet chart_tour_edges(Chart *chart, EdgeSet closed, int from, TargetSet targets) {
    const Problem *problem = &chart->problem;
    EdgeSet used = 0;
    while (targets || from != problem->graph->start) {
        int goal = goal_within(chart, closed, from, targets, 0);
        const int *first_edge = tree_to(chart, closed, goal)->first_edge;
        while (from != goal) {
            used |= problem->edge_bit[first_edge[from]];
            from = edge_other_end(&problem->graph->edges.items[first_edge[from]], from);
        }
        targets &= ~problem->target_at[goal];
    }
    return used;
}
