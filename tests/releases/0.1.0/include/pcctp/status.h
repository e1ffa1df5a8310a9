/* How every pcctp call reports failure. */
#ifndef PCCTP_STATUS_H
#define PCCTP_STATUS_H

#define PCCTP_API __attribute__((visibility("default")))

/* Later releases may add values, so treat anything but PCCTP_OK as a failure. */
typedef enum pcctp_status {
    PCCTP_OK = 0,
    PCCTP_BAD_INPUT = 1,      /* a file or a setting is malformed */
    PCCTP_BAD_USAGE = 2,      /* the call or the command line is wrong */
    PCCTP_IO_FAILED = 3,      /* a file or a server could not be read or written */
    PCCTP_NO_MEMORY = 4,      /* an allocation failed */
    PCCTP_OVER_LIMIT = 5,     /* past a documented size limit, or out of budget */
    PCCTP_STOPPED = 6,        /* asked to stop before the end */
    PCCTP_PLANNER_FAILED = 7, /* a planner broke the rules */
    PCCTP_BUG = 8             /* one of pcctp's own checks failed; please report it */
} pcctp_status;

/* Filled by a call that fails: one line of UTF-8 that names the cause. */
typedef struct pcctp_error {
    char message[1024];
} pcctp_error;

#endif
