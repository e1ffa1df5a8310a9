/* Locks on 64-bit keys, between the threads of a process, and between processes that name the same
 * file. The kernel lets go of a dead process's locks. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Call it before there are threads. The file is made if need be, and stays empty. False if its file
 * system has no locks, which then go on holding within this process only. */
bool key_locks_share(const char *path);

/* All zeros holds nothing. */
typedef struct {
    bool is_open;
    int file;
} KeyLock;

/* Takes the first free one of `count` keys from `key` on, and gives its place among them; -1 if all
 * are held. Where locks cannot be had at all it gives `count`, so that nobody waits for ever. */
int key_lock_try(KeyLock *lock, uint64_t key, int count);

/* Holds the key, together with any others who do so in this way. */
void key_lock_join(KeyLock *lock, uint64_t key);

bool key_is_locked(uint64_t key);
void key_lock_release(KeyLock *lock);

/* Sleeps between two tries: briefly at first, and longer as `waited_s` grows. */
void key_lock_nap(double *waited_s);
