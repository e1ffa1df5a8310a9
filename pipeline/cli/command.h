/* A command is one file in pipeline/commands/ and one line in pipeline/main.c. */
#pragma once

#include "pipeline/settings/settings.h"

enum { MOST_FLAGS = 24, ANY_NUMBER = 1 << 30 };

typedef struct {
    const char *name;  /* "out", for --out */
    const char *value; /* "DIR"; "PATH..." takes several; NULL for a switch */
    const char *help;  /* a phrase, without a full stop */
    char letter;       /* 'o', for -o, or 0 */
    bool required;
    const char *setting; /* the "section.key" that the flag is short for, or NULL */
} Flag;

typedef struct Invocation Invocation;

/* Every command also takes --config, --set and --help. */
typedef struct {
    const char *name;
    const char *summary;
    const char *operands; /* as the usage line shows them; one named CONFIG is read as settings */
    int least_operands, most_operands;
    const char *description;
    const char *example;
    Flag flags[MOST_FLAGS];
    /* The caller prints a failure's message, unless it is empty, and picks the exit status. */
    Status (*run)(Invocation *call, Error *error);
    /* If not NULL, called in place of `run` with the failure of a bad command line. */
    Status (*refuse)(Status refusal, Error *error);
    bool takes_sweep;
} Command;

/* A parsed command line. */
struct Invocation {
    const Command *command;
    StringList operands;
    StringList flag_values[MOST_FLAGS]; /* read them with the functions below */
    StringList configs, assignments;
    Settings settings; /* the defaults, then each config file, then --set, then the flags */
    bool wants_help;
};

extern const Command run_command, status_command, reduce_command, report_command, evaluate_command,
    export_command, draw_command, mask_command, graph_command, solve_command, plan_command,
    next_command, trial_command, check_bound_command, serve_command, settings_command;

bool flag_given(const Invocation *call, const char *name);
/* NULL if the flag was not given. */
const char *flag_value(const Invocation *call, const char *name);
StringList flag_values(const Invocation *call, const char *name);

/* The flag of commands that replace nothing unasked, and the check that goes with it. Call it
 * before the work, and again before writing. It refuses one of the command's inputs even under
 * --force. */
#define FORCE_FLAG {"force", NULL, .help = "replace existing output"}
Status refuse_to_overwrite(const Invocation *call, const char *path, Error *error);

/* The flag of commands that replace their own files in a run's folder unasked. */
#define FORCE_FOREIGN_FLAG                                                                         \
    {"force", NULL, .help = "replace files in the way that pcctp did not write"}

/* The flag of commands that read sites. */
#define START_FLAG                                                                                 \
    {"start", "SITE", "by default the site named start, or else the first",                        \
     .setting = "sites.start"}

/* Lays the command line's settings over `settings`, such as those stored with a run. */
Status invocation_apply_settings(const Invocation *call, Settings *settings, Error *error);
