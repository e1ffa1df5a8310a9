#include "pipeline/run/dispatch/mpi_transport.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <mpi.h>

/* A rank is never more than a few orders behind. */
enum { MESSAGES_IN_FLIGHT = 8 };

struct Mail {
    MPI_Request receipt;
    char inbox[MOST_MESSAGE_BYTES];
    char outbox[]; /* lets a send return while its receiver sleeps */
};

static Status check_not_a_copy(const Transport *transport, Error *error) {
    const Launcher *launcher = &transport->launcher;
    if (transport->size > 1 || launcher->tasks <= 1)
        return PCCTP_OK;
    return FAIL(error, PCCTP_BAD_INPUT,
                "%s says that %ld tasks were started, but MPI joins only one: use "
                "'srun --mpi=pmix', or the mpirun that pcctp was built with",
                launcher->variable, launcher->tasks);
}

Status transport_join(Transport *transport, Error *error) {
    *transport = (Transport){.size = 1, .launcher = launcher_find()};
    if (transport->launcher.offers_mpi) {
        /* The heartbeat is a second thread, which calls no MPI. */
        MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &(int){0});
        MPI_Comm_rank(MPI_COMM_WORLD, &transport->rank);
        MPI_Comm_size(MPI_COMM_WORLD, &transport->size);
        int peers = transport->rank == 0 ? transport->size : 1;
        int outbox_bytes = peers * MESSAGES_IN_FLIGHT * (MOST_MESSAGE_BYTES + MPI_BSEND_OVERHEAD);
        transport->mail = malloc(sizeof *transport->mail + (size_t)outbox_bytes);
        if (!transport->mail)
            return FAIL_NO_MEMORY(error);
        MPI_Buffer_attach(transport->mail->outbox, outbox_bytes);
        MPI_Recv_init(transport->mail->inbox, MOST_MESSAGE_BYTES, MPI_BYTE, MPI_ANY_SOURCE, 0,
                      MPI_COMM_WORLD, &transport->mail->receipt);
        MPI_Start(&transport->mail->receipt);
    }
    return check_not_a_copy(transport, error);
}

/* mpirun binds a rank to one core. What is left to do once the others have gone can use theirs. */
static void take_launchers_cores(void) {
    cpu_set_t cores;
    if (sched_getaffinity(getppid(), sizeof cores, &cores) == 0)
        sched_setaffinity(0, sizeof cores, &cores);
}

void transport_leave(Transport *transport) {
    if (!transport->mail)
        return;
    MPI_Cancel(&transport->mail->receipt);
    MPI_Request_free(&transport->mail->receipt);
    MPI_Finalize();
    if (transport->launcher.kind == LAUNCHER_MPIRUN)
        take_launchers_cores();
    free(transport->mail);
    transport->mail = NULL;
}

void transport_send(Transport *transport, int rank, const void *message, size_t size) {
    if (transport->mail)
        MPI_Bsend(message, (int)size, MPI_BYTE, rank, 0, MPI_COMM_WORLD);
}

int transport_receive(Transport *transport, void *message, size_t size) {
    int arrived = 0;
    MPI_Status envelope;
    if (transport->mail)
        MPI_Test(&transport->mail->receipt, &arrived, &envelope);
    if (!arrived)
        return -1;
    memcpy(message, transport->mail->inbox, size);
    MPI_Start(&transport->mail->receipt);
    return envelope.MPI_SOURCE;
}

const char *transport_library_version(Arena *strings) {
    char version[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    MPI_Get_library_version(version, &(int){0});
    return arena_format(strings, "%.*s", (int)strcspn(version, ",\n"), version);
}
