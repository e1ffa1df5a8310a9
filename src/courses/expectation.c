/* The mean is the weighed courses' share, plus the chance of the others times their mean. The
 * worlds that stand for the others are the first of the series that take one of them. Which those
 * are says nothing of their costs, so they are a fair sample and the estimate is unbiased.
 *
 * Much of a sample's spread is its bad luck, whose mean is known, so that is taken out by
 * regression. Each half of the sample uses the other's slope, which keeps the estimate unbiased. */
#include "courses/expectation.h"

#include <limits.h>

#include "courses/walker.h"

enum {
    PROBES = 4,
    SCANS_A_WORLD = 8,
    MOST_WORLDS_SCANNED = 1 << 20,
};

/* Without any limit, minutes of work are the most that is worth a try. */
static const double most_exact_work = 2e11;

/* No estimate is surer than this share of itself, and so none can pass for exact. */
static const double rounding = 1e-12;

/* Once the unlikely courses are this rare, their worlds take longer to find than to drive. */
static const double least_p_unlikely = 1.0 / 64;

/* Few probes are made, and their geometric mean taken, so they rule out only what is well out of
 * reach. */
static Status may_be_exact(Walker *walker, Effort effort, bool *plausible) {
    double most_work = 2 * fmin((double)effort.exact_work, most_exact_work);
    static const double hopeless = 1000;
    Random coin = {effort.series};
    double product = 1;
    for (int i = 0; i < PROBES && product < hopeless; i++) {
        double work;
        TRY(walker_probe(walker, &coin, hopeless * most_work, &work));
        product *= work / (most_work + 1);
    }
    *plausible = product <= 1;
    return PCCTP_OK;
}

static Status try_exactly(Walker *walker, Effort effort, double *world_costs_m,
                          Expectation *expectation) {
    WalkLimits limits = {0, 2L * MOST_COURSES, INT64_MAX, NULL, world_costs_m};
    bool plausible = true, exceeded = false;
    if (walker->problem->stochastic_count > MOST_EDGES_FOR_WORLD_COSTS) {
        limits.most_work = effort.exact_work;
        TRY(may_be_exact(walker, effort, &plausible));
    }
    Weighing weighing = {0};
    Status status = plausible ? walker_weigh(walker, limits, &weighing, &exceeded) : PCCTP_OK;
    expectation->mean_m = weighing.weighed.cost_m;
    expectation->sampled = !plausible || exceeded;
    return exceeded ? PCCTP_OK : status;
}

typedef struct {
    Forks forks; /* none, if no course is weighed */
    Weighing weighing;
} Likely;

/* Weighs ever less likely courses, while the effort allows and there is something to gain. */
static Status weigh_likely(Walker *walker, Effort effort, Likely *likely) {
    likely->weighing = (Weighing){.p_unlikely = 1};
    for (int pass = 0; effort.likely_legs > 0; pass++) {
        Likely deeper = {0};
        WalkLimits limits = {ldexp(1, -5 - 2 * pass), effort.likely_legs, INT64_MAX, &deeper.forks,
                             NULL};
        bool exceeded;
        Status status = walker_weigh(walker, limits, &deeper.weighing, &exceeded);
        double p_unlikely = deeper.weighing.p_unlikely;
        bool rare = p_unlikely < least_p_unlikely;
        if (status == PCCTP_OK && (!rare || p_unlikely == 0 || likely->weighing.p_unlikely > 0.5)) {
            Likely earlier = *likely;
            *likely = deeper;
            deeper = earlier;
        }
        free(deeper.forks.items);
        if (status != PCCTP_OK)
            return exceeded ? PCCTP_OK : status;
        if (rare || 3 * walker->legs > effort.likely_legs || (pass >= 2 && p_unlikely > 0.99))
            break;
    }
    return PCCTP_OK;
}

static bool takes_unlikely_course(const Walker *walker, const Forks *forks, uint64_t series,
                                  int number) {
    const Problem *problem = walker->problem;
    SampledWorld world = world_sample(problem, &walker->first->state.known, series, number);
    int fork = forks->count > 0 ? 0 : FORK_UNLIKELY;
    while (fork >= 0) {
        fork =
            forks->items[fork].next[world_blocks(problem, &world, forks->items[fork].stochastic)];
        problem_spend(problem, 6);
    }
    return fork == FORK_UNLIKELY;
}

/* Of cost on bad luck, over every second ending. A failure costs its length and a way round it, so
 * a slope outside 0 to 8 can only be noise. */
static double slope_of_half(const Ending *endings, int count, int first) {
    Ending mean = {0};
    double taken = (count - first + 1) >> 1, covariance_m2 = 0, variance_m2 = 0;
    for (int i = first; i < count; i += 2) {
        mean.cost_m += endings[i].cost_m / taken;
        mean.bad_luck_m += endings[i].bad_luck_m / taken;
    }
    for (int i = first; i < count; i += 2) {
        double luck_m = endings[i].bad_luck_m - mean.bad_luck_m;
        covariance_m2 += luck_m * (endings[i].cost_m - mean.cost_m);
        variance_m2 += luck_m * luck_m;
    }
    return variance_m2 > 0 ? fmin(fmax(covariance_m2 / variance_m2, 0), 8) : 0;
}

/* A sample can agree with itself and still miss a rarer surprise, such as a second failure. So it
 * is taken to be no surer than if one of its worlds had cost what the weighed courses do. */
static double unseen_error_m(Weighing weighing, double unlikely_m, int count) {
    double p_weighed = 1 - weighing.p_unlikely;
    if (p_weighed < 0.5)
        return 0;
    return weighing.p_unlikely * fabs(unlikely_m - weighing.weighed.cost_m / p_weighed) / count;
}

static void summarise(Weighing weighing, Ending *endings, Expectation *expectation) {
    int count = expectation->samples.count;
    double slopes[2] = {slope_of_half(endings, count, 1), slope_of_half(endings, count, 0)};
    double usual_luck_m = -weighing.weighed.bad_luck_m / weighing.p_unlikely, mean_m = 0,
           variance_m2 = 0;
    for (int i = 0; i < count; i++) {
        endings[i].cost_m -= slopes[i % 2] * (endings[i].bad_luck_m - usual_luck_m);
        mean_m += endings[i].cost_m / count;
    }
    for (int i = 0; i < count; i++) {
        double deviation_m =
            weighing.p_unlikely * (endings[i].cost_m - mean_m) / sqrt(count * (count - 1.0));
        expectation->samples.items[i].deviation_m = deviation_m;
        variance_m2 += deviation_m * deviation_m;
    }
    expectation->mean_m = weighing.weighed.cost_m + weighing.p_unlikely * mean_m;
    double least_error_m =
        fmax(unseen_error_m(weighing, mean_m, count), rounding * expectation->mean_m);
    expectation->standard_error_m = fmax(sqrt(variance_m2), least_error_m);
}

/* The unlikely courses are so rare that a million worlds hardly meet them. They are taken to cost
 * what the others do, give or take as much again. */
static void guess_the_rest(Weighing weighing, Expectation *expectation) {
    expectation->mean_m = weighing.weighed.cost_m / (1 - weighing.p_unlikely);
    expectation->standard_error_m = weighing.p_unlikely * expectation->mean_m;
}

/* Where unlikely courses are rare, their worlds are slow to find and fewer of them will do. */
static bool wants_more_worlds(Effort effort, int found, int scanned) {
    if (found < FEWEST_WORLDS || found < effort.worlds / 8)
        return found < effort.worlds && scanned < MOST_WORLDS_SCANNED + effort.worlds;
    return found < effort.worlds && scanned / SCANS_A_WORLD < effort.worlds;
}

static Status sample_unlikely(Walker *walker, Effort effort, const Likely *likely, int *worlds,
                              Ending *endings, Expectation *expectation) {
    int count = 0;
    for (int world = 0; wants_more_worlds(effort, count, world); world++)
        if (takes_unlikely_course(walker, &likely->forks, effort.series, world))
            worlds[count++] = world;
    if (count < 2) {
        guess_the_rest(likely->weighing, expectation);
        return PCCTP_OK;
    }
    TRY(walker_drive(walker, effort.series, worlds, count, endings));
    for (int i = 0; i < count; i++)
        if (!ARRAY_PUSH(&expectation->samples, (Deviation){worlds[i], 0}))
            return FAIL_NO_MEMORY(walker->error);
    summarise(likely->weighing, endings, expectation);
    return PCCTP_OK;
}

static Status estimate(Walker *walker, Effort effort, Expectation *expectation) {
    Likely likely = {0};
    int *worlds = NEW(int, effort.worlds);
    Ending *endings = NEW(Ending, effort.worlds);
    Status status =
        worlds && endings ? weigh_likely(walker, effort, &likely) : FAIL_NO_MEMORY(walker->error);
    expectation->mean_m = likely.weighing.weighed.cost_m;
    expectation->sampled = likely.weighing.p_unlikely > 0;
    if (status == PCCTP_OK && expectation->sampled)
        status = sample_unlikely(walker, effort, &likely, worlds, endings, expectation);
    free(likely.forks.items);
    free(worlds);
    free(endings);
    return status;
}

Status expect(const Problem *problem, Agent agent, Effort effort, double *world_costs_m,
              Expectation *expectation, Error *error) {
    *expectation = (Expectation){0};
    Voyage beginning;
    voyage_begin(problem, &beginning);
    Walker walker = {problem, agent, &beginning, effort.stop, .error = error};
    Status status = PCCTP_OK;
    expectation->sampled = true;
    if (effort.exact_work != NEVER_EXACT)
        status = try_exactly(&walker, effort, world_costs_m, expectation);
    if (status == PCCTP_OK && expectation->sampled)
        status = estimate(&walker, effort, expectation);
    walker_free(&walker);
    return status;
}

void expectation_free(Expectation *expectation) {
    free(expectation->samples.items);
    *expectation = (Expectation){0};
}

double expectation_paired_error_m(const Expectation *a, const Expectation *b) {
    if (a->samples.count == 0 || b->samples.count == 0)
        return sqrt(a->standard_error_m * a->standard_error_m +
                    b->standard_error_m * b->standard_error_m);
    double variance_m2 = 0;
    for (int i = 0, j = 0; i < a->samples.count || j < b->samples.count;) {
        int in_a = i < a->samples.count ? a->samples.items[i].world : INT_MAX;
        int in_b = j < b->samples.count ? b->samples.items[j].world : INT_MAX;
        double deviation_m = in_a <= in_b ? a->samples.items[i++].deviation_m : 0;
        deviation_m -= in_b <= in_a ? b->samples.items[j++].deviation_m : 0;
        variance_m2 += deviation_m * deviation_m;
    }
    return a->mean_m == b->mean_m ? sqrt(variance_m2)
                                  : fmax(sqrt(variance_m2), rounding * fmax(a->mean_m, b->mean_m));
}
