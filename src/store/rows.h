/* The rows of a results file's tables. docs/formats/results.md describes the file.
 * No string here is ever NULL, except where it says so. */
#pragma once

#include <stdbool.h>

#include "base/array.h"
#include "base/option.h"

enum { MOST_PLANNERS = 64 };

/* The planner that savings are measured against. */
#define BASELINE_PLANNER "tsp"

/* What became of a lake or an instance. */
typedef enum { FATE_KEPT, FATE_LEFT_OUT, FATE_FAILED, FATE_COUNT } Fate;

/* "kept", "left out", "failed", NULL. */
extern const char *const fate_names[FATE_COUNT + 1];

typedef struct {
    const char *name, *value;
} NamedValue;

typedef struct {
    const char *reason;
    long count;
} ReasonCount;

/* One cell of a wind rose. */
typedef struct {
    int from_deg;  /* 0, 10, ... 350; -1 if it was calm or the direction is missing */
    int speed_m_s; /* from this up to one more */
    long hours;
} WindRoseRow;

typedef ARRAY(NamedValue) NamedValues;
typedef ARRAY(ReasonCount) ReasonCounts;

/* What holds for a whole run. */
typedef struct {
    bool generated_lakes, simulated_imagery;
    bool simulated;                 /* either of those, or graph files that say so */
    bool from_graph_files;          /* each "lake" is one graph file, and has no mask */
    long features_read;             /* the lakes, plus those of `features_left_out` */
    ReasonCounts features_left_out; /* never became lakes: too small, past the limit... */
    NamedValues settings;           /* every "section.key", as a user would type it */
    NamedValues inputs;             /* what was read, and its checksum */
    NamedValues provenance;         /* versions of pcctp and its libraries, commit, date */
    StringList planners;            /* by their names in the tables, in order */
    ARRAY(WindRoseRow)
    wind_rose; /* the hours that gave the graphs their chances; empty without a record */
} RunHeader;

typedef struct {
    int number;            /* its place in the run's input; in results.h5, also its row */
    const char *id, *name; /* the id is unique; the name may be empty */
    Fate fate;
    const char *reason;  /* a short phrase to count by; empty if kept */
    const char *message; /* the particulars, or empty */
    bool retryable;      /* it failed for a reason that may pass, such as a server's error */
    bool has_mask;
    int scenes_used, scenes_skipped;
    double seconds;                     /* for the mask, the graphs and the planners */
    int first_instance, instance_count; /* its rows of the instances */
} LakeRow;

typedef struct {
    int lake;  /* a row of the lakes */
    int index; /* among that lake's instances, from 0 */
    int targets;
    /* k, which is more than the next two only in graphs from elsewhere. All three are -1 where no
     * graph was finished, as when it was certain to have too many. */
    int stochastic_edges;
    int pinch_edges, windy_edges;
    Fate fate;
    const char *reason, *message; /* as for a lake */
    bool has_graph;               /* true of all that are kept, and of none left out */
    bool has_causes, has_forecast;
    double privileged_m; /* NaN unless kept */
    bool privileged_sampled, privileged_heuristic_tours;
    double privileged_standard_error_m;
    double lower_bound_m; /* the best that is proven: 0 if none is, and NaN unless kept */
    /* Its rows of the outcomes: one for each planner, in order, if it is kept; else none. */
    int first_outcome, outcome_count;
} InstanceRow;

typedef struct {
    int instance; /* a row of the instances */
    const char *planner;
    const char *failure;                       /* NULL, or how the planner failed */
    double expected_cost_m, expected_regret_m; /* NaN after a failure */
    bool has_policy;                           /* the planner searched for a whole policy... */
    bool optimal;                              /* ...and proved it the best */
    bool cut_short;                            /* ...or met a limit first */
    double lower_bound_m;                      /* NaN without a policy */
    double seconds;
    long decisions, expansions;
    bool sampled, heuristic_tours;
    bool falls_back; /* its policy has a branch to the fallback */
    /* Each is 0 for an exact number. The last two come from pairs of worlds. */
    double standard_error_m, regret_standard_error_m, saving_standard_error_m;
    bool other_model; /* it planned on another model than the true one, and so has no policy here */
    double missed_targets, missed_targets_standard_error; /* of those that it could have reached */
} OutcomeRow;

typedef struct {
    ARRAY(LakeRow) lakes;
    ARRAY(InstanceRow) instances;
    ARRAY(OutcomeRow) outcomes;
} Tables;

/* Each copies the strings too, into `strings`. */
Status named_values_add(NamedValues *values, const char *name, const char *value, Arena *strings,
                        Error *error);
Status run_header_copy(const RunHeader *header, RunHeader *copy, Arena *strings, Error *error);

/* How many the run has when it is finished. */
int run_header_count_lakes(const RunHeader *header);

/* The value of that name, or NULL. */
const char *named_value(const NamedValues *values, const char *name);

/* True also if only one of them has that name. */
bool named_values_differ(const NamedValues *a, const NamedValues *b, const char *name);

/* Both free the arrays, and leave the strings to their arena. */
void run_header_free(RunHeader *header);
void tables_free(Tables *tables);
