#include "support/testing.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/arena.h"
#include "base/file.h"

enum { EXIT_SKIPPED = 77 };

static Arena paths;
static char *scratch_folder;
static bool any_skipped;

void test_failed(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_failure(Status actual, Status expected, const Error *error, const char *phrase,
                   const char *file, int line) {
    if (actual == PCCTP_OK)
        test_failed(file, line, "succeeded, but should have said \"%s\"", phrase);
    if (actual != expected || !strstr(error->message, phrase))
        test_failed(file, line, "wanted status %d and \"%s\", got %d and \"%s\"", expected, phrase,
                    actual, error->message);
}

void check_near(double actual, double expected, double tolerance, const char *file, int line) {
    if (actual != expected && !(fabs(actual - expected) <= tolerance))
        test_failed(file, line, "%.12g is not within %g of %.12g", actual, tolerance, expected);
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *walk) {
    (void)info, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name) {
    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        scratch_folder = arena_format(&paths, "%s/pcctp-test-XXXXXX", parent ? parent : "/tmp");
        require(scratch_folder && mkdtemp(scratch_folder));
        atexit(remove_scratch);
    }
    return arena_format(&paths, "%s/%s", scratch_folder, name);
}

const char *scratch_file(const char *name, const void *bytes, size_t size) {
    Error error;
    const char *path = scratch_path(name);
    assert_ok(file_write(path, bytes, size, &error));
    return path;
}

void skip_test(const char *need, const char *reason, const char *test) {
    print_message("SKIPPED %s: [%s] %s\n", test, need, reason);
    any_skipped = true;
    _skip(__FILE__, __LINE__);
}

int exit_status(int failures) {
    if (failures != 0)
        return EXIT_FAILURE;
    return any_skipped ? EXIT_SKIPPED : EXIT_SUCCESS;
}

const char *find_outside_data(const char *relative, const char *test) {
    const char *folder = getenv("PCCTP_TEST_DATA");
    const char *path = arena_format(&paths, "%s/%s", folder ? folder : "../shared", relative);
    if (!file_exists(path))
        skip_test("data", arena_format(&paths, "%s is not under PCCTP_TEST_DATA", relative), test);
    return path;
}
