/* Large scratch memory that costs nothing until it is touched. */
#pragma once

#include <stddef.h>

/* Uninitialised and aligned for any vector; NULL if memory runs out. Release it with free(). */
void *pages_allocate(size_t size);
