/* USR1, TERM and INT ask a run to stop, in a way that it can be resumed from. */
#pragma once

#include <signal.h>

#include "base/clock.h"

/* From here on they are noted, by this process and by those that it forks. */
void signals_catch(void);

/* From here on TERM and INT end the process, and USR1 is ignored. */
void signals_release(void);

void signals_fill_set(sigset_t *set);

/* As if one had come. */
void signals_ask_stop(void);
bool signals_stop_asked(void);
Stop signals_stop(void);
