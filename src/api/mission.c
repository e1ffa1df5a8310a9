/* To the referee, the caller of a stepped mission is a planner whose answer is already known. */
#include <pcctp/referee.h>

#include <string.h>

#include "api/arguments.h"
#include "evaluate/referee.h"
#include "graph/world_model.h"

struct pcctp_mission {
    Problem problem;
    TourFinder *finder;
    PluginSession session;
    PluginMemory memory;
    Planner caller;
    Route route;
    Voyage voyage;
    int idle_moves;
    SampledWorld world;
    pcctp_progress progress;
};

static Status repeat_answer(Planner *planner, const State *state, Memory *memory, int *edge,
                            Error *error) {
    (void)planner, (void)state, (void)memory, (void)edge, (void)error;
    return PCCTP_OK;
}

static const PlannerKind caller_kind = {.name = "caller", .decide = repeat_answer};
static const pcctp_plugin no_callbacks = {.abi = PCCTP_PLUGIN_ABI};

static void show(pcctp_mission *mission, bool blocked) {
    const State *state = &mission->voyage.state;
    PluginView view = plugin_abi2_show(&mission->session, state, &mission->memory);
    bool finished = state_is_final(&mission->problem, state);
    mission->progress = (pcctp_progress){
        .problem = view.problem,
        .state = view.state,
        .memory = mission->memory.own,
        .driven_m = mission->voyage.driven_m,
        .blocked = blocked,
        .finished = finished,
        .looping = !finished && referee_sees_loop(&mission->problem, mission->idle_moves)};
}

static Status init(pcctp_mission *mission, const Graph *graph, Error *error) {
    Problem *problem = &mission->problem;
    mission->caller.kind = &caller_kind;
    TRY(problem_init(problem, graph, error));
    TRY(tour_finder_create(problem, tour_style_optimistic(problem, SIZE_MAX), &mission->finder,
                           error));
    Plugin plugin = {.entry = &no_callbacks, .abi = no_callbacks.abi};
    TRY(plugin_session_begin(&plugin, mission->finder, &mission->session, error));
    return pcctp_mission_reset(mission, 1, 0, error);
}

Status pcctp_mission_create(const Graph *graph, pcctp_mission **mission, Error *error) {
    REQUIRE_FOR_RESULT(mission, graph, error);
    pcctp_mission *made = NEW(pcctp_mission, 1);
    Status status = made ? init(made, graph, error) : FAIL_NO_MEMORY(error);
    if (status == PCCTP_OK)
        *mission = made;
    else
        pcctp_mission_free(made);
    return status;
}

void pcctp_mission_free(pcctp_mission *mission) {
    if (!mission)
        return;
    plugin_session_end(&mission->session);
    tour_finder_free(mission->finder);
    problem_free(&mission->problem);
    free(mission->route.moves.items);
    free(mission);
}

Status pcctp_mission_reset(pcctp_mission *mission, uint64_t seed, int world, Error *error) {
    REQUIRE_GIVEN(mission, error);
    if (world < 0)
        return FAIL(error, PCCTP_BAD_USAGE, "the world is %d, but they are numbered from 0", world);
    const Problem *problem = &mission->problem;
    voyage_begin(problem, &mission->voyage);
    memset(&mission->memory, 0, sizeof mission->memory);
    mission->idle_moves = 0;
    mission->world =
        world_sample(problem, &mission->voyage.state.known, world_series(problem, seed), world);
    show(mission, false);
    return PCCTP_OK;
}

const pcctp_progress *pcctp_mission_progress(const pcctp_mission *mission) {
    return &mission->progress;
}

Status pcctp_mission_step(pcctp_mission *mission, int edge, Error *error) {
    REQUIRE_GIVEN(mission, error);
    if (mission->progress.finished)
        return FAIL(error, PCCTP_BAD_USAGE, "the mission is over; reset it to drive another");
    Error unheard; /* the referee adds to its own message */
    error = error ? error : &unheard;
    const Problem *problem = &mission->problem;
    Voyage *voyage = &mission->voyage;
    Referee referee = {&mission->caller, problem, &mission->route, 0};
    TRY(referee_ask(&referee, &voyage->state, voyage, &mission->idle_moves, &edge, error));
    bool blocked = state_is_ambiguous(problem, &voyage->state, edge) &&
                   world_blocks(problem, &mission->world, problem->stochastic_of[edge]);
    TRY(referee_move(&referee, voyage, edge, blocked, error));
    show(mission, blocked);
    return PCCTP_OK;
}
