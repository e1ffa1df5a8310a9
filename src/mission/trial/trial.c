#include "mission/trial/trial.h"

#include "mission/plane.h"
#include "mission/trial/boat.h"
#include "mission/trial/pilot.h"
#include "mission/trial/stereo.h"

static const double patience_s = 300;     /* without coming a metre nearer the next waypoint */
static const double same_collision_s = 5; /* contacts closer together than this count as one */
static const double longest_mission_s = 30 * 86400;
enum { LOG_FRAMES = 4000 }; /* about as many as the log of a long mission keeps */

typedef struct {
    const TrialSetup *setup;
    World world;
    Boat boat;
    Pilot pilot;
    TrialResult *result;
    TrialLog *log;
    long tick;
    const EdgeSet *blocked;
    PlannedRoute planned;
    TargetSet reachable, reached;
    double struck_at_s, attempt_began_m;
    long fixes;
    double gps_squares_m2, filter_squares_m2;
    struct {
        Point waypoint;
        double distance_m, since_s;
    } nearest;
} Trial;

/* Counts only those that this world lets the boat reach. */
static int count_sites(const Trial *trial, TargetSet sites) {
    const Graph *graph = trial->setup->plan->graph;
    return targets_count(targets_in_both(sites, trial->reachable)) +
           graph_is_target(graph, graph->start);
}

static double now_s(const Trial *trial) {
    return (double)trial->tick * TICK_S;
}

static Status log_frame(Trial *trial, Error *error) {
    TrialLog *log = trial->log;
    const Pilot *pilot = &trial->pilot;
    const MissionProgress *progress = &pilot->executor->progress;
    TrialFrame frame = {
        .time_s = now_s(trial),
        .pose = trial->boat.pose,
        .estimate = filter_pose(&pilot->filter).position,
        .speed_m_s = point_distance(trial->boat.over_ground_m_s, (Point){0, 0}),
        .driven_m = trial->result->driven_m,
        .time_left_s = pcctp_executor_time_left_s(pilot->executor),
        .phase = progress->phase,
        .leg = progress->leg,
        .edge = pcctp_executor_edge(pilot->executor),
        .verdict_count = progress->verdicts.count,
        .sites_reached = count_sites(trial, trial->reached),
        .collisions = trial->result->collisions,
        .first_obstacle = log->obstacles.count,
    };
    for (int i = 0; i < pilot->obstacles.count; i++)
        if (pilot->obstacles.items[i].confirmed &&
            !ARRAY_PUSH(&log->obstacles, pilot->obstacles.items[i].position))
            return FAIL_NO_MEMORY(error);
    frame.obstacle_count = log->obstacles.count - frame.first_obstacle;
    return ARRAY_PUSH(&log->frames, frame) ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

static Status move(Trial *trial, Error *error) {
    const pcctp_executor *executor = trial->pilot.executor;
    bool attempting = pcctp_executor_phase(executor) == PCCTP_ATTEMPTING;
    double headwind = attempting ? trial->world.headwind[pcctp_executor_edge(executor)] : 0;
    Point before = trial->boat.pose.position;
    bool struck = boat_move(&trial->boat, &trial->world, trial->pilot.command, headwind);
    trial->tick++;
    trial->result->driven_m += point_distance(before, trial->boat.pose.position);
    if (!struck)
        return PCCTP_OK;
    bool is_new = now_s(trial) - trial->struck_at_s > same_collision_s;
    trial->struck_at_s = now_s(trial);
    trial->result->collisions += is_new;
    if (is_new && trial->log &&
        !ARRAY_PUSH(&trial->log->marks, (MapMark){before, MAP_INCIDENT, "collision"}))
        return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

static void navigate(Trial *trial) {
    Filter *filter = &trial->pilot.filter;
    filter_predict(filter, boat_read_imu(&trial->boat));
    if (trial->tick % TICKS_PER_FIX != 0)
        return;
    Point fix = boat_read_gps(&trial->boat), truth = trial->boat.pose.position;
    filter_correct(filter, fix, boat_read_compass(&trial->boat));
    trial->fixes++;
    trial->gps_squares_m2 += point_distance_squared(fix, truth);
    trial->filter_squares_m2 += point_distance_squared(filter_pose(filter).position, truth);
}

static bool is_truly_at(const Trial *trial, int node) {
    Point position = trial->setup->plan->graph->nodes.items[node].position;
    double reach_m = trial->setup->options->reach_m;
    return point_distance_squared(trial->boat.pose.position, position) <= reach_m * reach_m;
}

static Status steer(Trial *trial, Error *error) {
    const Problem *problem = plan_problem(trial->setup->plan);
    for (int i = 0; i < problem->target_count; i++)
        if (is_truly_at(trial, problem->targets[i]))
            bits_add(trial->reached.words, i);
    TRY(world_follow(&trial->world, trial->boat.pose.position, error));
    Cloud cloud;
    stereo_capture(&trial->world, trial->boat.pose, trial->setup->options, &trial->boat.noise,
                   &cloud);
    const MissionProgress *progress = &trial->pilot.executor->progress;
    int verdicts = progress->verdicts.count;
    pcctp_phase phase = progress->phase;
    TRY(pilot_steer(&trial->pilot, now_s(trial), &cloud, error));

    bool judged = progress->verdicts.count > verdicts;
    bool gave_up =
        phase == PCCTP_RETREATING || (judged && !progress->verdicts.items[verdicts].open);
    if (gave_up)
        trial->result->wasted_m += trial->result->driven_m - trial->attempt_began_m;
    if (gave_up || phase == PCCTP_DRIVING || judged)
        trial->attempt_began_m = trial->result->driven_m;
    return PCCTP_OK;
}

/* An attempt ends by its own timer; anything else must make headway. */
static bool is_under_way(Trial *trial) {
    Point from, to;
    if (!pilot_segment(&trial->pilot, &from, &to) || now_s(trial) > longest_mission_s)
        return false;
    double distance_m = point_distance(trial->boat.pose.position, to);
    if (distance_m < trial->nearest.distance_m - 1 ||
        point_distance_squared(to, trial->nearest.waypoint) > 0 ||
        pcctp_executor_phase(trial->pilot.executor) == PCCTP_ATTEMPTING) {
        trial->nearest.waypoint = to;
        trial->nearest.distance_m = distance_m;
        trial->nearest.since_s = now_s(trial);
    }
    return now_s(trial) - trial->nearest.since_s < patience_s;
}

static Status drive(Trial *trial, Error *error) {
    double planned_s = trial->result->planned_m / trial->setup->boat->speed_m_s;
    long log_every = 2 + lround(fmin(planned_s, longest_mission_s) / FRAME_S / LOG_FRAMES);
    TRY(steer(trial, error));
    for (long frame = 0; is_under_way(trial); frame++) {
        if (trial->log && frame % log_every == 0)
            TRY(log_frame(trial, error));
        for (int i = 0; i < TICKS_PER_FRAME; i++) {
            TRY(move(trial, error));
            navigate(trial);
        }
        TRY(steer(trial, error));
    }
    return trial->log ? log_frame(trial, error) : PCCTP_OK;
}

static void launch(Trial *trial, uint64_t seed) {
    const TrialOptions *options = trial->setup->options;
    const Graph *graph = trial->setup->plan->graph;
    Point start = graph->nodes.items[graph->start].position, first = start;
    pilot_segment(&trial->pilot, &start, &first);
    Pose pose = {start, atan2(first.y - start.y, first.x - start.x)};
    trial->boat = boat_launch(pose, options, seed);
    Point fix = boat_read_gps(&trial->boat);
    trial->pilot.filter = filter_start(fix, boat_read_compass(&trial->boat), options);
    trial->pilot.confirm_s = options->confirm_s;
}

static Status conclude(const Trial *trial, Error *error) {
    const Plan *plan = trial->setup->plan;
    const MissionProgress *progress = &trial->pilot.executor->progress;
    TrialResult *result = trial->result;
    result->attempts = progress->verdicts.count;
    for (int i = 0; i < progress->verdicts.count; i++) {
        Verdict verdict = progress->verdicts.items[i];
        bool blocked = plan_edge_is_blocked(plan, verdict.edge, trial->blocked);
        result->wrongly_open += verdict.open && blocked;
        result->wrongly_blocked += !verdict.open && !blocked;
        if (trial->log && !ARRAY_PUSH(&trial->log->verdicts, verdict))
            return FAIL_NO_MEMORY(error);
    }
    result->sites_reachable = count_sites(trial, trial->reachable);
    result->sites_reached = count_sites(trial, trial->reached);
    result->came_home = progress->phase == PCCTP_FINISHED && is_truly_at(trial, plan->graph->start);
    result->duration_s = now_s(trial);
    if (trial->fixes > 0) {
        result->gps_error_m = sqrt(trial->gps_squares_m2 / (double)trial->fixes);
        result->filter_error_m = sqrt(trial->filter_squares_m2 / (double)trial->fixes);
    }
    if (!trial->log)
        return PCCTP_OK;
    for (int i = 0; i < trial->world.reefs.count; i++)
        if (!ARRAY_PUSH(&trial->log->marks,
                        (MapMark){trial->world.reefs.items[i].centre, MAP_ROCK, "rocks"}))
            return FAIL_NO_MEMORY(error);
    return PCCTP_OK;
}

Status trial_run(const TrialSetup *setup, const EdgeSet *blocked, uint64_t seed,
                 TrialResult *result, TrialLog *log, Error *error) {
    const Plan *plan = setup->plan;
    Trial trial = {
        .setup = setup, .result = result, .log = log, .blocked = blocked, .struck_at_s = -INFINITY};
    trial.reachable = problem_reachable(plan_problem(plan), blocked);
    Status status = plan_drive(plan, blocked, &trial.planned, error);
    *result = (TrialResult){.planned_m = trial.planned.length_m};
    if (status == PCCTP_OK)
        status = world_create(plan, setup->shore, setup->options, blocked, &trial.planned,
                              seed_for(seed, "world", 0), &trial.world, error);
    if (status == PCCTP_OK)
        status =
            executor_create(plan->graph, plan->policy, setup->boat, &trial.pilot.executor, error);
    if (status == PCCTP_OK) {
        launch(&trial, seed_for(seed, "sensors", 0));
        status = drive(&trial, error);
    }
    if (status == PCCTP_OK)
        status = conclude(&trial, error);
    pcctp_executor_close(trial.pilot.executor);
    world_free(&trial.world);
    free(trial.planned.edges.items);
    return status;
}

void trial_log_free(TrialLog *log) {
    if (!log)
        return;
    free(log->frames.items);
    free(log->obstacles.items);
    free(log->marks.items);
    free(log->verdicts.items);
    *log = (TrialLog){0};
}
