#include "mission/tidy.h"

#include <string.h>

#include "base/random.h"

typedef struct {
    int index, place; /* in the policy, and in Plan.order */
    double chance;    /* with that of its equals */
    double priority;  /* its chance, but no more than that of the way to it; -1 if it is dropped */
} Rank;

static uint64_t hash_leg(const Policy *policy, const Leg *leg) {
    uint64_t hash = hash_mix(hash_mix((uint64_t)leg->if_open) + (uint64_t)leg->if_blocked);
    for (int i = 0; i < leg->move_count; i++)
        hash = hash_mix(hash + (uint64_t)policy->moves.items[leg->first_move + i]);
    return hash;
}

static bool legs_are_equal(const Policy *policy, const Leg *a, const Leg *b) {
    return a->from == b->from && a->attempt == b->attempt && a->if_open == b->if_open &&
           a->if_blocked == b->if_blocked && a->move_count == b->move_count &&
           (a->move_count == 0 ||
            memcmp(&policy->moves.items[a->first_move], &policy->moves.items[b->first_move],
                   (size_t)a->move_count * sizeof(int)) == 0);
}

static void redirect(Leg *leg, const int *to) {
    if (leg->if_open >= 0)
        leg->if_open = to[leg->if_open];
    if (leg->if_blocked >= 0)
        leg->if_blocked = to[leg->if_blocked];
}

/* Works back from the last legs, pointing each branch at the first equal leg found, and adding up
 * chances there. `table` is an empty hash table with two slots a leg, where 0 is free: no leg
 * equals the first. */
static void merge_equal_legs(const Plan *plan, int *table, int *same_as, Rank *ranks) {
    const Policy *policy = plan->policy;
    Leg *legs = policy->legs.items;
    uint64_t slots = 2 * (uint64_t)policy->legs.count;
    for (int i = policy->legs.count - 1; i >= 0; i--) {
        int index = plan->order[i];
        redirect(&legs[index], same_as);
        uint64_t slot = hash_leg(policy, &legs[index]) % slots;
        while (table[slot] && !legs_are_equal(policy, &legs[table[slot]], &legs[index]))
            slot = (slot + 1) % slots;
        same_as[index] = table[slot] = table[slot] ? table[slot] : index;
        ranks[index] = (Rank){index, i, 0, -1};
        ranks[same_as[index]].chance += plan->legs[index].chance;
    }
}

/* A leg that many branches share is likely, but should not be listed before all of them. */
static void set_priorities(const Plan *plan, Rank *ranks) {
    ranks[0].priority = 1;
    for (int i = 0; i < plan->policy->legs.count; i++) {
        const Leg *leg = &plan->policy->legs.items[plan->order[i]];
        for (int blocked = 0; blocked < 2; blocked++) {
            int to = blocked ? leg->if_blocked : leg->if_open;
            if (to < 0)
                continue;
            Rank *next = &ranks[to];
            next->priority =
                fmax(next->priority, fmin(next->chance, ranks[plan->order[i]].priority));
        }
    }
}

static int likelier_first(const void *a, const void *b) {
    const Rank *first = a, *second = b;
    if (first->priority != second->priority)
        return first->priority > second->priority ? -1 : 1;
    return first->place - second->place;
}

static void renumber(Policy *policy, Rank *ranks, int *numbers, Leg *kept) {
    qsort(ranks, (size_t)policy->legs.count, sizeof *ranks, likelier_first);
    int count = 0;
    for (; count < policy->legs.count && ranks[count].priority >= 0; count++) {
        numbers[ranks[count].index] = count;
        kept[count] = policy->legs.items[ranks[count].index];
    }
    for (int i = 0; i < count; i++) {
        policy->legs.items[i] = kept[i];
        redirect(&policy->legs.items[i], numbers);
    }
    policy->legs.count = count;
}

Status plan_tidy(Plan *plan, Error *error) {
    int count = plan->policy->legs.count;
    Arena arena = {0};
    int *table = ARENA_NEW(&arena, int, 2 * count), *numbers = ARENA_NEW(&arena, int, count);
    Rank *ranks = ARENA_NEW(&arena, Rank, count);
    Leg *kept = ARENA_NEW(&arena, Leg, count);
    bool allocated = table && numbers && ranks && kept;
    if (allocated) {
        merge_equal_legs(plan, table, numbers, ranks);
        set_priorities(plan, ranks);
        renumber(plan->policy, ranks, numbers, kept);
    }
    arena_free(&arena);
    return allocated ? plan_refresh(plan, error) : FAIL_NO_MEMORY(error);
}
