/* Writes a set of files into a folder again and again, without losing anything of the user's.
 *
 * The folder's hidden .pcctp-files lists the checksum of everything written, each before its file
 * appears, so that a kill cannot disown it. A file in the way is then one of three things:
 *
 *   ours      listed                      replaced
 *   edited    not listed, but marked      kept as NAME.edited-1.EXT
 *   foreign   neither                     refused, or replaced under `force`
 *
 * Version 0.1.0 kept no list, and a copy of a folder may lack it. There a marked file is ours,
 * unless it is newer than the file that is written last. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *name; /* within the folder */
    const char *mark; /* as for destination_has_mark; NULL if nothing shows that it is ours */
    bool is_editable; /* users are invited to, so a mark alone never makes it ours */
    bool is_skipped;  /* this time, so whatever has its name is not in the way */
} OwnFile;

typedef struct {
    const char *folder;
    const OwnFile *files; /* the last of them is written last */
    int count;
    bool force;
    Text list;
    bool list_is_saved;
} OwnFiles;

/* Set the first four fields and zero the rest. Changes nothing on disk, and fails if any file could
 * not be written. Close it whatever the result. */
Status own_files_open(OwnFiles *own, Error *error);

/* `name` is that of one of the files. Makes the folders that it needs. */
Status own_files_write(OwnFiles *own, const char *name, const void *bytes, size_t size,
                       Error *error);

void own_files_close(OwnFiles *own);
