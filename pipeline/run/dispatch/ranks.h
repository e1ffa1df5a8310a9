/* What the ranks do while their workers work: rank 0 coordinates, and the others pass messages on.
 * MPI has no way to wait without spinning, so both sleep, and look for mail now and then. */
#pragma once

#include "pipeline/run/dispatch/mpi_transport.h"
#include "pipeline/run/dispatch/schedule.h"
#include "pipeline/run/dispatch/supervisor.h"
#include "pipeline/run/resume/lock.h"
#include "pipeline/run/resume/merger.h"

/* On rank 0: sees the schedule of one of the supervisors' jobs through. PCCTP_STOPPED leaves
 * `error` to the caller. */
Status ranks_coordinate(Transport *transport, Supervisor *supervisor, int job, Schedule *schedule,
                        Lock *lock, Merger *merger, Error *error);

/* On rank 0, whatever has happened: ends the others' ranks_relay, which give `job`. */
void ranks_dismiss(Transport *transport, int job);

/* On the others. A rank that could not prepare gives its `failure` in answer to any work. */
int ranks_relay(Transport *transport, Supervisor *supervisor, const Error *failure);
