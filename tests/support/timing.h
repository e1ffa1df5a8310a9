/* What the benchmarks measure with. */
#pragma once

/* Of this process, so that a busy machine matters less. */
double cpu_seconds(void);
double peak_memory_mib(void);

/* Sorts the values. */
double median(double *values, int count);
