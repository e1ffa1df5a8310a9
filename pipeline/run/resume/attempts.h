/* For each lake, how many runs in a row were killed outright while it was being done. One byte a
 * lake, raised before the lake is handed out and cleared when anything is heard of it.
 *
 * This only guards against a lake that takes the whole job down, so its own failures are ignored.
 */
#pragma once

#include "pipeline/run/resume/folder.h"

typedef struct {
    int file;
} Attempts;

Attempts attempts_open(const Folder *folder);
int attempts_get(Attempts attempts, int lake_number);
void attempts_set(Attempts attempts, int lake_number, int count);
void attempts_close(Attempts attempts);
