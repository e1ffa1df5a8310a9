/* Every setting of the program: the topics' sections, gathered into one table. */
#pragma once

#include "base/array.h"
#include "evaluate/evaluation.h"
#include "imagery/options.h"
#include "imagery/simulator_options.h"
#include "lakes/options.h"
#include "mission/executor/options.h"
#include "mission/options.h"
#include "mission/trial/options.h"
#include "pipeline/settings/report_options.h"
#include "pipeline/settings/run_options.h"
#include "planners/options.h"
#include "roadmap/options.h"
#include "sites/options.h"
#include "water/options.h"
#include "wind/options.h"

/* One row of the table. */
typedef struct {
    const char *section;
    const Option *option;
    size_t section_offset; /* of the section's struct in Settings */
    RunStage stage;        /* but run.seed may reach further back: see setting_stage */
} Setting;

/* A list of values, a value in a named variant, or that variant's heading, which has no setting. */
typedef struct {
    const char *variant; /* NULL for a list */
    Setting setting;
    StringList values;
} SweepLine;

typedef ARRAY(SweepLine) SweepLines;

enum { MOST_SETTINGS_BYTES = 4096 };

typedef struct {
    RunOptions run;
    LakeOptions lakes;
    ImageryOptions imagery;
    SimulatorOptions simulator;
    MaskOptions mask;
    SiteOptions sites;
    RoadmapOptions graph;
    WindOptions wind;
    SolverOptions solver;
    PlannerOptions planners;
    RefereeOptions referee;
    ReportOptions report;
    ExecutorOptions boat;
    MissionOptions mission;
    TrialOptions trial;
    SweepLines sweep;                               /* empty unless these are the base of a sweep */
    uint64_t given[WORDS_FOR(MOST_SETTINGS_BYTES)]; /* by offset, the fields that were set */
    Arena strings;
} Settings;

static inline LineupOptions settings_for_lineup(const Settings *settings) {
    return (LineupOptions){&settings->solver, &settings->planners, &settings->referee,
                           (uint64_t)settings->run.seed, NULL};
}

/* False past the last row: `for (int i = 0; setting_at(i, &setting); i++)`. */
bool setting_at(int index, Setting *setting);

typedef struct {
    char text[128];
} SettingName;

/* "section.key" */
SettingName setting_name(Setting setting);

/* Finds "section.key", or names the nearest key that exists. */
Status setting_find(const char *name, Setting *setting, Error *error);

/* Appends a setting's value as a user would type it. */
void settings_format(const Settings *settings, Setting setting, Text *out);

Status settings_init(Settings *settings, Error *error);
Status settings_set(Settings *settings, const char *name, const char *value, Error *error);
/* The same, unless the user has set it: for a command whose default differs from the table's. */
Status settings_set_default(Settings *settings, const char *name, const char *value, Error *error);
void settings_free(Settings *settings);
