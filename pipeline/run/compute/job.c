#include "pipeline/run/compute/job.h"

Status record_failure(LakeRecord *record, const char *reason, Status status, Error *error) {
    if (status == PCCTP_OK || status == PCCTP_STOPPED || status == PCCTP_BUG)
        return status;
    record->row.fate = FATE_FAILED;
    record->row.reason = status == PCCTP_NO_MEMORY ? "out of memory" : reason;
    record->row.retryable = status == PCCTP_IO_FAILED || status == PCCTP_NO_MEMORY;
    record->row.message = arena_format(&record->strings, "%s", error->message);
    return record->row.message ? PCCTP_OK : FAIL_NO_MEMORY(error);
}
