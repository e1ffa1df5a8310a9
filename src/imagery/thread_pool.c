#include "imagery/thread_pool.h"

#include <pthread.h>
#include <signal.h>

#include "base/array.h"
#include "base/clock.h"
#include "base/thread.h"

/* Stacks count against a worker's budget of memory. */
enum { STACK_BYTES = 2 << 20 };

typedef struct {
    ThreadPool *pool;
    pthread_t handle;
    bool is_busy;
    struct timespec used; /* processor time, at the last look */
    int stalled_s;
} Thread;

struct ThreadPool {
    int size, started, busy_count;
    double stall_s;
    bool closing;
    void (*work)(void *context);
    void *context;
    pthread_mutex_t mutex;
    pthread_cond_t wake, done;
    Thread threads[POOL_MOST_THREADS];
};

static void *serve(void *argument) {
    Thread *thread = argument;
    ThreadPool *pool = thread->pool;
    pthread_mutex_lock(&pool->mutex);
    while (!pool->closing) {
        if (!thread->is_busy) {
            pthread_cond_wait(&pool->wake, &pool->mutex);
            continue;
        }
        pthread_mutex_unlock(&pool->mutex);
        pool->work(pool->context);
        pthread_mutex_lock(&pool->mutex);
        thread->is_busy = false;
        if (--pool->busy_count == 0)
            pthread_cond_signal(&pool->done);
    }
    pthread_mutex_unlock(&pool->mutex);
    return NULL;
}

ThreadPool *thread_pool_open(int size) {
    ThreadPool *pool = NEW(ThreadPool, 1);
    if (pool)
        *pool = (ThreadPool){.size = size < POOL_MOST_THREADS ? size : POOL_MOST_THREADS,
                             .mutex = PTHREAD_MUTEX_INITIALIZER,
                             .wake = PTHREAD_COND_INITIALIZER,
                             .done = PTHREAD_COND_INITIALIZER};
    return pool;
}

void thread_pool_close(ThreadPool *pool) {
    if (!pool)
        return;
    pthread_mutex_lock(&pool->mutex);
    pool->closing = true;
    pthread_cond_broadcast(&pool->wake);
    pthread_mutex_unlock(&pool->mutex);
    for (int i = 0; i < pool->started; i++)
        pthread_join(pool->threads[i].handle, NULL);
    free(pool);
}

void thread_pool_end_on_stall(ThreadPool *pool, double stall_s) {
    pool->stall_s = stall_s;
}

static bool start_thread(ThreadPool *pool) {
    Thread *thread = &pool->threads[pool->started];
    thread->pool = pool;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = thread_start(&thread->handle, &attributes, serve, thread) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

/* Looks are counted and not timed, so that a suspended job is not taken for a hung one. */
static void look_for_stall(ThreadPool *pool) {
    for (Thread *thread = pool->threads; thread < pool->threads + pool->started; thread++) {
        clockid_t clock;
        struct timespec used;
        if (!thread->is_busy || pthread_getcpuclockid(thread->handle, &clock) != 0 ||
            clock_gettime(clock, &used) != 0)
            continue;
        bool moved = used.tv_sec != thread->used.tv_sec || used.tv_nsec != thread->used.tv_nsec;
        thread->used = used;
        thread->stalled_s = moved ? 0 : thread->stalled_s + 1;
        if (thread->stalled_s >= pool->stall_s)
            raise(SIGALRM);
    }
}

void thread_pool_run(ThreadPool *pool, int threads, void (*work)(void *context), void *context) {
    while (pool && pool->started < threads && pool->started < pool->size && start_thread(pool))
        pool->started++;
    if (!pool || pool->started == 0) {
        work(context);
        return;
    }
    pthread_mutex_lock(&pool->mutex);
    pool->work = work;
    pool->context = context;
    pool->busy_count = threads < pool->started ? threads : pool->started;
    for (int i = 0; i < pool->busy_count; i++)
        pool->threads[i].is_busy = true;
    pthread_cond_broadcast(&pool->wake);
    while (pool->busy_count > 0) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_sec++;
        if (pthread_cond_timedwait(&pool->done, &pool->mutex, &until) != 0 && pool->stall_s > 0)
            look_for_stall(pool);
    }
    pthread_mutex_unlock(&pool->mutex);
}
