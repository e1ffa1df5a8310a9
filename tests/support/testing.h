/* cmocka, and what the unit tests add to it. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/error.h"

/* Ends the test, in a way that the static analyser can follow. */
_Noreturn void test_failed(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

#define require(condition)                                                                         \
    ((condition) ? (void)0 : test_failed(__FILE__, __LINE__, "not true: %s", #condition))

/* Both take a call that was given `&error`, a local variable. */
#define assert_ok(call)                                                                            \
    ((call) == PCCTP_OK ? (void)0 : test_failed(__FILE__, __LINE__, "%s", error.message))
#define assert_fails(call, status, phrase)                                                         \
    check_failure(call, status, &error, phrase, __FILE__, __LINE__)

#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)

void check_failure(Status actual, Status expected, const Error *error, const char *phrase,
                   const char *file, int line);
void check_near(double actual, double expected, double tolerance, const char *file, int line);

/* A path in a folder that is removed when the program ends. Valid until then. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const void *bytes, size_t size);

/* A path under PCCTP_TEST_DATA. Skips the test where it is absent. */
#define outside_data(relative) find_outside_data(relative, __func__)
const char *find_outside_data(const char *relative, const char *test);

/* cmocka's own skip gives no reason, and its runner counts a skip as a pass. `need` is "tools",
 * "data" or "mounts", as in PCCTP_REQUIRE. */
#undef skip
#define skip(need, reason) skip_test(need, reason, __func__)
#undef cmocka_run_group_tests
#define cmocka_run_group_tests(tests, set_up, tear_down)                                           \
    exit_status(cmocka_run_group_tests_name(#tests, tests, set_up, tear_down))

void skip_test(const char *need, const char *reason, const char *test);
int exit_status(int failures);
