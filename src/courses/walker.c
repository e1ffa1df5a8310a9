#include "courses/walker.h"

/* The voyage at `depth`, as a copy of `from`. They are large, and courses can be deep. */
static Status fork_voyage(Walker *walker, int depth, const Voyage *from, Voyage **voyage) {
    if (depth == walker->voyages.count) {
        Voyage *fresh = NEW(Voyage, 1);
        if (!fresh || !ARRAY_PUSH(&walker->voyages, (VoyageSlot){fresh})) {
            free(fresh);
            return FAIL_NO_MEMORY(walker->error);
        }
    }
    *voyage = walker->voyages.items[depth].voyage;
    voyage_copy(walker->problem, *voyage, from);
    return PCCTP_OK;
}

static Status advance(Walker *walker, Voyage *voyage, int *edge) {
    if (stop_requested(walker->stop))
        return FAIL(walker->error, PCCTP_STOPPED, "stopped");
    walker->legs++;
    problem_spend(walker->problem, 60);
    return walker->agent.advance(walker->agent.context, voyage, edge, walker->error);
}

static Status resolve(Walker *walker, Voyage *voyage, int edge, bool blocked) {
    const Problem *problem = walker->problem;
    Chances chances = world_chances(problem, &voyage->state.known, problem->stochastic_of[edge]);
    voyage->bad_luck_m +=
        (blocked ? chances.open : -chances.blocked) * problem->graph->edges.items[edge].length_m;
    Agent agent = walker->agent;
    if (agent.resolve)
        return agent.resolve(agent.context, voyage, edge, blocked, walker->error);
    voyage_move(problem, voyage, edge, blocked);
    return PCCTP_OK;
}

/* Stores the cost for every world that agrees with what is known. */
static void assign_worlds(const Problem *problem, const Voyage *voyage, double *world_costs_m) {
    const Knowledge *known = &voyage->state.known;
    uint64_t unknown =
        (bit(problem->stochastic_count) - 1) & ~(known->open.words[0] | known->blocked.words[0]);
    uint64_t blocked = 0;
    do {
        world_costs_m[known->blocked.words[0] | blocked] = voyage->driven_m;
        blocked = (blocked - unknown) & unknown;
    } while (blocked);
}

typedef struct {
    Walker *walker;
    WalkLimits limits;
    Work first_work;
    bool exceeded;
} WeighingWalk;

/* Sets `*fork` to the fork that the voyage comes to, or to how its course ends. */
static Status weigh(WeighingWalk *walk, int depth, double chance, Weighing *weighing, int *fork) {
    Walker *walker = walk->walker;
    const Problem *problem = walker->problem;
    const WalkLimits *limits = &walk->limits;
    walk->exceeded =
        walker->legs >= limits->most_legs || *problem->work - walk->first_work > limits->most_work;
    if (walk->exceeded)
        return FAIL(walker->error, PCCTP_OVER_LIMIT, "too many courses to follow");
    Voyage *voyage = walker->voyages.items[depth].voyage;
    int edge;
    TRY(advance(walker, voyage, &edge));
    *fork = FORK_WEIGHED;
    *weighing = (Weighing){{voyage->driven_m, voyage->bad_luck_m}, 0};
    if (edge == NO_EDGE) {
        if (limits->world_costs_m)
            assign_worlds(problem, voyage, limits->world_costs_m);
        return PCCTP_OK;
    }
    Fork here = {problem->stochastic_of[edge], {FORK_UNLIKELY, FORK_UNLIKELY}};
    if (limits->forks && !ARRAY_PUSH(limits->forks, here))
        return FAIL_NO_MEMORY(walker->error);
    *fork = limits->forks ? limits->forks->count - 1 : 0;
    Chances chances = world_chances(problem, &voyage->state.known, here.stochastic);
    Weighing after[2] = {{.p_unlikely = 1}, {.p_unlikely = 1}};
    for (int blocked = 0; blocked < 2; blocked++) {
        double branch_chance = chance * (blocked ? chances.blocked : chances.open);
        if (branch_chance < limits->least_chance)
            continue;
        Voyage *branch;
        TRY(fork_voyage(walker, depth + 1, voyage, &branch));
        TRY(resolve(walker, branch, edge, blocked));
        TRY(weigh(walk, depth + 1, branch_chance, &after[blocked], &here.next[blocked]));
    }
    if (limits->forks)
        limits->forks->items[*fork] = here;
    *weighing = (Weighing){
        {chances_mean(chances, after[0].weighed.cost_m, after[1].weighed.cost_m),
         chances_mean(chances, after[0].weighed.bad_luck_m, after[1].weighed.bad_luck_m)},
        chances_mean(chances, after[0].p_unlikely, after[1].p_unlikely)};
    return PCCTP_OK;
}

Status walker_weigh(Walker *walker, WalkLimits limits, Weighing *weighing, bool *exceeded) {
    WeighingWalk walk = {walker, limits, *walker->problem->work, false};
    Voyage *voyage;
    int fork;
    walker->legs = 0;
    Status status = fork_voyage(walker, 0, walker->first, &voyage);
    if (status == PCCTP_OK)
        status = weigh(&walk, 0, 1, weighing, &fork);
    *exceeded = walk.exceeded;
    return status;
}

typedef struct {
    SampledWorld world;
    Ending *ending;
} Rider;

/* Puts the worlds that leave the edge open first, and counts them. */
static int part_riders(const Problem *problem, int edge, Rider *riders, int count) {
    int open = 0;
    for (int i = 0; i < count; i++) {
        Rider rider = riders[i];
        if (world_blocks(problem, &rider.world, problem->stochastic_of[edge]))
            continue;
        riders[i] = riders[open];
        riders[open++] = rider;
    }
    problem_spend(problem, 5 * count);
    return open;
}

static Status drive(Walker *walker, int depth, Rider *riders, int count) {
    Voyage *voyage = walker->voyages.items[depth].voyage;
    for (;;) {
        int edge;
        TRY(advance(walker, voyage, &edge));
        if (edge == NO_EDGE)
            break;
        int open = part_riders(walker->problem, edge, riders, count);
        if (open > 0 && open < count) {
            Voyage *branch;
            TRY(fork_voyage(walker, depth + 1, voyage, &branch));
            TRY(resolve(walker, branch, edge, false));
            TRY(drive(walker, depth + 1, riders, open));
            riders += open;
            count -= open;
            open = 0;
        }
        TRY(resolve(walker, voyage, edge, open == 0));
    }
    for (int i = 0; i < count; i++)
        *riders[i].ending = (Ending){voyage->driven_m, voyage->bad_luck_m};
    return PCCTP_OK;
}

Status walker_drive(Walker *walker, uint64_t series, const int *worlds, int count,
                    Ending *endings) {
    Voyage *voyage;
    TRY(fork_voyage(walker, 0, walker->first, &voyage));
    Rider *riders = NEW(Rider, count);
    if (!riders)
        return FAIL_NO_MEMORY(walker->error);
    for (int i = 0; i < count; i++)
        riders[i] =
            (Rider){world_sample(walker->problem, &walker->first->state.known, series, worlds[i]),
                    &endings[i]};
    Status status = count > 0 ? drive(walker, 0, riders, count) : PCCTP_OK;
    free(riders);
    return status;
}

Status walker_probe(Walker *walker, Random *coin, double most, double *work) {
    Voyage *voyage;
    TRY(fork_voyage(walker, 0, walker->first, &voyage));
    *work = 0;
    for (int depth = 0, edge = 0; edge != NO_EDGE && *work <= most; depth++) {
        Work before = *walker->problem->work;
        TRY(advance(walker, voyage, &edge));
        if (edge != NO_EDGE)
            TRY(resolve(walker, voyage, edge, random_below(coin, 2)));
        *work += ldexp((double)(*walker->problem->work - before), depth);
    }
    return PCCTP_OK;
}

void walker_free(Walker *walker) {
    for (int i = 0; i < walker->voyages.count; i++)
        free(walker->voyages.items[i].voyage);
    free(walker->voyages.items);
}
