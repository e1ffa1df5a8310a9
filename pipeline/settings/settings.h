/* Every setting of the program: the topics' sections, gathered into one table. */
#pragma once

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
    Arena strings;
} Settings;

static inline LineupOptions settings_for_lineup(const Settings *settings) {
    return (LineupOptions){&settings->solver, &settings->planners, &settings->referee,
                           (uint64_t)settings->run.seed, NULL};
}

/* One row of the table. */
typedef struct {
    const char *section;
    const Option *option;
    size_t section_offset; /* of the section's struct in Settings */
} Setting;

/* False past the last row: `for (int i = 0; setting_at(i, &setting); i++)`. */
bool setting_at(int index, Setting *setting);

/* Finds "section.key", or names the nearest key that exists. */
Status setting_find(const char *name, Setting *setting, Error *error);

/* Appends a setting's value as a user would type it. */
void settings_format(const Settings *settings, Setting setting, Text *out);

Status settings_init(Settings *settings, Error *error);
Status settings_set(Settings *settings, const char *name, const char *value, Error *error);
void settings_free(Settings *settings);
