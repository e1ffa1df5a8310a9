/* A tour is a tree over the stops other than 0, plus two links to stop 0, in which every stop has
 * two links. Adding a price for each stop to its links thus adds the same to every tour, so the
 * least such "one-tree" under any prices is a bound. Prices rise where it has too many links, and
 * fall where it has too few. */
#include "tours/one_tree.h"

enum { MOST_STOPS = MOST_TARGETS + 1 };

typedef struct {
    const double *distance_m;
    int count;
    double price_m[MOST_STOPS];
    int surplus[MOST_STOPS]; /* links, less two */
} OneTree;

static double priced_m(const OneTree *tree, int a, int b) {
    return tree->distance_m[a * tree->count + b] + tree->price_m[a] + tree->price_m[b];
}

static double add_link(OneTree *tree, int a, int b) {
    tree->surplus[a]++;
    tree->surplus[b]++;
    return priced_m(tree, a, b);
}

/* Prim's algorithm. */
static double span(OneTree *tree) {
    int outside[MOST_STOPS], anchor[MOST_STOPS], left = 0;
    double reach_m[MOST_STOPS], length_m = 0;
    for (int stop = 2; stop < tree->count; stop++, left++) {
        outside[left] = stop;
        anchor[left] = 1;
        reach_m[left] = INFINITY;
    }
    for (int newest = 1; left > 0;) {
        int nearest = 0;
        for (int i = 0; i < left; i++) {
            double link_m = priced_m(tree, newest, outside[i]);
            anchor[i] = link_m < reach_m[i] ? newest : anchor[i];
            reach_m[i] = link_m < reach_m[i] ? link_m : reach_m[i];
            nearest = reach_m[i] < reach_m[nearest] ? i : nearest;
        }
        newest = outside[nearest];
        length_m += add_link(tree, newest, anchor[nearest]);
        left--;
        outside[nearest] = outside[left];
        anchor[nearest] = anchor[left];
        reach_m[nearest] = reach_m[left];
    }
    return length_m;
}

static double least_one_tree_m(OneTree *tree) {
    double length_m = 0;
    for (int stop = 0; stop < tree->count; stop++) {
        tree->surplus[stop] = -2;
        length_m -= 2 * tree->price_m[stop];
    }
    for (int link = 0, taken = 0; link < 2; link++) {
        int nearest = taken == 1 ? 2 : 1;
        for (int stop = 1; stop < tree->count; stop++)
            if (stop != taken && priced_m(tree, 0, stop) < priced_m(tree, 0, nearest))
                nearest = stop;
        length_m += add_link(tree, 0, taken = nearest);
    }
    return length_m + span(tree);
}

double one_tree_bound_m(const double *distance_m, int count, int rounds) {
    if (count < 3)
        return count == 2 ? 2 * distance_m[1] : 0;
    OneTree tree = {.distance_m = distance_m, .count = count};
    double best_m = least_one_tree_m(&tree), drift[MOST_STOPS] = {0};
    /* The step shrinks by a factor of about 400 over the rounds, however many there are. */
    double step_m = 0.5 * best_m / count, shrink = rounds / (rounds + 6.0);
    for (int round = 0; round < rounds; round++) {
        for (int stop = 0; stop < count; stop++) {
            drift[stop] = 0.7 * tree.surplus[stop] + 0.3 * drift[stop];
            tree.price_m[stop] += step_m * drift[stop];
        }
        best_m = fmax(best_m, least_one_tree_m(&tree));
        step_m *= shrink;
    }
    /* Prices cancel only to within rounding. */
    return best_m * (1 - 1e-11);
}
