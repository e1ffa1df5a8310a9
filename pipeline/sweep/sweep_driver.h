/* Runs what some settings stand for: one job, or one for each variant and then their comparison. */
#pragma once

#include "pipeline/run/driver.h"

/* As drive_job, which it calls unless the settings are a sweep. */
Status drive_settings(JobKind kind, Settings *settings, const Invocation *call, const char *out,
                      Error *error);
