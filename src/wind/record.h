/* The record that wind.path names, read and ready to give edges their chances. */
#pragma once

#include "geo/tree.h"
#include "wind/climate.h"

enum { WIND_NOTES = 3 };

typedef struct {
    Tree files;
    HourSelection hours;
    Climate climate;
    Climate forecast; /* it has no states without wind.forecast_years */
    double beyond_mask_m;
    /* What was read, what was used and what was not: a line each, for the user. */
    struct {
        const char *name, *text;
    } notes[WIND_NOTES];
    Arena strings;
} WindRecord;

/* `*record` is NULL if wind.path is empty. Messages name the file and the line. */
Status wind_record_read(const WindOptions *options, WindRecord **record, Error *error);
void wind_record_free(WindRecord *record);

/* Writes the notes on stderr. `record` may be NULL. */
void wind_record_print(const WindRecord *record);
