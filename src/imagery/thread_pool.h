/* The threads that read scenes. They are kept from one lake to the next, since each has to set up
 * PROJ for itself. */
#pragma once

enum { POOL_MOST_THREADS = 16 };

typedef struct ThreadPool ThreadPool;

/* Starts no thread yet; NULL if memory runs out. */
ThreadPool *thread_pool_open(int size);
void thread_pool_close(ThreadPool *pool);

/* Nothing can interrupt a read from a disk that has stopped answering. From here on, a busy thread
 * that uses no processor time for `stall_s` ends the process with SIGALRM. */
void thread_pool_end_on_stall(ThreadPool *pool, double stall_s);

/* Calls `work` on up to `threads` threads at once, and returns when all have. Without a pool, or if
 * no thread can be started, the caller's own thread makes one call. */
void thread_pool_run(ThreadPool *pool, int threads, void (*work)(void *context), void *context);
