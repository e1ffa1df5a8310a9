/* Made-up lakes: basins with bays and islands, joined by narrows. */
#pragma once

#include <stdint.h>

#include "base/error.h"
#include "lakes/lake.h"

/* Lakes are numbered from 1, and the first is "generated-0001". */
void generated_lake_id(int number, char id[LAKE_ID_SIZE]);

/* The number in such an id, or 0 if it is not one. */
int generated_lake_number(const char *id);

/* Roughly the area of the lake's bounding box, without drawing it. */
double generated_lake_box_area_m2(uint64_t run_seed, int number);

/* Free the lake whatever the result. */
Status lake_generate(uint64_t run_seed, int number, Lake *lake, Error *error);
