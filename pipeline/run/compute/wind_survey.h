#pragma once

#include "pipeline/run/resume/survey.h"
#include "wind/record.h"

/* Adds the record's files to the header's inputs, its notes to the provenance and its hours to the
 * wind rose, and tells the user what is used. */
Status survey_add_wind(Survey *survey, const WindRecord *wind, Error *error);
