#pragma once

#include "base/text.h"
#include "store/rows.h"

/* Appends an HTML section with the rose of the run's wind record, and what was used of that record.
 * It appends nothing for a run without one. */
void wind_rose_write_section(const RunHeader *header, Text *out);
