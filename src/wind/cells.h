/* A speed or a direction as a table's cell gives it. What is marked as missing is NaN. */
#pragma once

#include "wind/options.h"

extern const char *const speed_unit_names[SPEED_MPH + 1];

/* `unit` is the column's, and the cell may state its own. */
Status speed_read(const char *cell, SpeedUnit *unit, double *speed_m_s, Error *error);

/* Takes points of the compass too. `*is_bare` tells of a number that nothing gave a unit to, and
 * that is returned as it stands. */
Status direction_read(const char *cell, DirectionUnit unit, double *from_deg, bool *is_bare,
                      Error *error);

/* Digits, perhaps with a fraction of zeros, as spreadsheets add. */
bool whole_number_read(const char *cell, int *number);
