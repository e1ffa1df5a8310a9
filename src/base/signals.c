#include "base/signals.h"

#include "base/array.h"

static const int stop_signals[] = {SIGUSR1, SIGTERM, SIGINT};

/* A signal handler has nowhere else to write. */
static volatile sig_atomic_t stop_asked;

static void note_stop(int number) {
    (void)number;
    stop_asked = 1;
}

static void handle_stop_signals(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    for (int i = 0; i < COUNT_OF(stop_signals); i++)
        sigaction(stop_signals[i], &action, NULL);
}

void signals_catch(void) {
    handle_stop_signals(note_stop);
    /* A file that outgrows `ulimit -f` is then an error like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

void signals_release(void) {
    handle_stop_signals(SIG_DFL);
    /* SLURM's warning of the time limit is no reason to give up the last few seconds of work. */
    signal(SIGUSR1, SIG_IGN);
}

void signals_fill_set(sigset_t *set) {
    sigemptyset(set);
    for (int i = 0; i < COUNT_OF(stop_signals); i++)
        sigaddset(set, stop_signals[i]);
}

void signals_ask_stop(void) {
    stop_asked = 1;
}

bool signals_stop_asked(void) {
    return stop_asked;
}

static bool is_stop_asked(void *context) {
    (void)context;
    return stop_asked;
}

Stop signals_stop(void) {
    return (Stop){is_stop_asked, NULL};
}
