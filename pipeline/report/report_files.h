/* Every file that a report writes, and how each is told from a user's file of the same name. */
#pragma once

#include "base/arena.h"
#include "base/own_files.h"
#include "pipeline/settings/report_options.h"

/* What a kind of report writes besides its figures' scripts and pictures. */
typedef struct {
    const OwnFile *tables;
    int table_count;
    const StringList *figures;
    const OwnFile *last; /* to be written */
} ReportContents;

extern const ReportContents run_report;

/* Fails, having changed nothing, if a file of the user's is in the way. `files` keeps pointers into
 * `arena`; close it whatever the result. */
Status report_files_open(const ReportContents *contents, const char *folder,
                         const ReportOptions *options, bool force, Arena *arena, OwnFiles *files,
                         Error *error);

/* The same check alone, for commands that have long work to do before their report. */
Status report_files_check(const ReportContents *contents, const char *folder,
                          const ReportOptions *options, bool force, Error *error);
