#include "support/timing.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

double peak_memory_mib(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

static int compare(const void *one, const void *other) {
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

double median(double *values, int count) {
    qsort(values, count, sizeof *values, compare);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}
