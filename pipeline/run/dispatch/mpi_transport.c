#include "pipeline/run/dispatch/mpi_transport.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <mpi.h>

#include "base/array.h"

/* A rank is never more than a few orders behind. */
enum { MESSAGES_IN_FLIGHT = 8 };

struct Mail {
    MPI_Request receipt;
    char inbox[MOST_MESSAGE_BYTES];
    char outbox[]; /* lets a send return while its receiver sleeps */
};

static long variable_number(const char *name) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : 0;
}

static bool was_launched(void) {
    static const char *const marks[] = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_FD",
                                        "PMI_PORT"};
    for (int i = 0; i < COUNT_OF(marks); i++)
        if (getenv(marks[i]))
            return true;
    return false;
}

/* Under mpirun, SLURM's step is that of mpirun's daemons, so mpirun's own count comes first. */
static Status check_not_a_copy(const Team *team, Error *error) {
    static const char *const counts[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                                         "SLURM_STEP_NUM_TASKS"};
    for (int i = 0; i < COUNT_OF(counts) && team->size == 1; i++) {
        long started = variable_number(counts[i]);
        if (started > 1)
            return FAIL(error, PCCTP_BAD_INPUT,
                        "%s says that %ld tasks were started, but MPI joins only one: use "
                        "'srun --mpi=pmix', or the mpirun that pcctp was built with",
                        counts[i], started);
        if (started == 1)
            break;
    }
    return PCCTP_OK;
}

Status team_join(Team *team, Error *error) {
    *team = (Team){.size = 1};
    if (was_launched()) {
        MPI_Init(NULL, NULL);
        MPI_Comm_rank(MPI_COMM_WORLD, &team->rank);
        MPI_Comm_size(MPI_COMM_WORLD, &team->size);
        int peers = team->rank == 0 ? team->size : 1;
        int outbox_bytes = peers * MESSAGES_IN_FLIGHT * (MOST_MESSAGE_BYTES + MPI_BSEND_OVERHEAD);
        team->mail = malloc(sizeof *team->mail + (size_t)outbox_bytes);
        if (!team->mail)
            return FAIL_NO_MEMORY(error);
        MPI_Buffer_attach(team->mail->outbox, outbox_bytes);
        MPI_Recv_init(team->mail->inbox, MOST_MESSAGE_BYTES, MPI_BYTE, MPI_ANY_SOURCE, 0,
                      MPI_COMM_WORLD, &team->mail->receipt);
        MPI_Start(&team->mail->receipt);
    }
    return check_not_a_copy(team, error);
}

/* mpirun binds a rank to one core. What is left to do once the others have gone can use theirs. */
static void take_launchers_cores(void) {
    cpu_set_t cores;
    if (getenv("OMPI_COMM_WORLD_SIZE") && sched_getaffinity(getppid(), sizeof cores, &cores) == 0)
        sched_setaffinity(0, sizeof cores, &cores);
}

void team_leave(Team *team) {
    if (!team->mail)
        return;
    MPI_Cancel(&team->mail->receipt);
    MPI_Request_free(&team->mail->receipt);
    MPI_Finalize();
    take_launchers_cores();
    free(team->mail);
    team->mail = NULL;
}

void team_send(Team *team, int rank, const void *message, size_t size) {
    if (team->mail)
        MPI_Bsend(message, (int)size, MPI_BYTE, rank, 0, MPI_COMM_WORLD);
}

int team_receive(Team *team, void *message, size_t size) {
    int arrived = 0;
    MPI_Status envelope;
    if (team->mail)
        MPI_Test(&team->mail->receipt, &arrived, &envelope);
    if (!arrived)
        return -1;
    memcpy(message, team->mail->inbox, size);
    MPI_Start(&team->mail->receipt);
    return envelope.MPI_SOURCE;
}

const char *team_library_version(Arena *strings) {
    char version[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    MPI_Get_library_version(version, &(int){0});
    return arena_format(strings, "%.*s", (int)strcspn(version, ",\n"), version);
}
