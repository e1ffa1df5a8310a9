#include "support/testing.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "base/process.h"

static Launch launch_into(const char *const *words, int output) {
    return (Launch){words, .input = STDIN_FILENO, .output = output, .errors = STDERR_FILENO};
}

static void a_program_runs_in_its_folder(void **state) {
    (void)state;
    int ends[2];
    require(pipe2(ends, O_CLOEXEC) == 0);
    Launch launch = launch_into((const char *[]){"pwd", NULL}, ends[1]);
    launch.folder = "/";
    Error error;
    pid_t child;
    assert_ok(process_launch(&launch, &child, &error));
    assert_int_equal(process_reap(child), 0);
    char heard[8] = "";
    assert_int_equal(read(ends[0], heard, sizeof heard - 1), 2);
    assert_string_equal(heard, "/\n");
    close(ends[0]);
    close(ends[1]);
}

static void a_missing_program_is_told_from_a_missing_folder(void **state) {
    (void)state;
    Error error;
    pid_t child;
    Launch launch = launch_into((const char *[]){scratch_path("absent"), NULL}, STDOUT_FILENO);
    assert_int_equal(process_launch(&launch, &child, &error), PCCTP_BAD_INPUT);
    assert_non_null(strstr(error.message, "absent: No such file"));
    launch.folder = launch.words[0];
    assert_int_equal(process_launch(&launch, &child, &error), PCCTP_IO_FAILED);
    assert_int_equal(child, 0);
}

/* The pipe ends when the program does; had it lived on, it would have spoken. */
static void a_program_dies_with_its_parent(void **state) {
    (void)state;
    int ends[2];
    require(pipe2(ends, O_CLOEXEC) == 0);
    pid_t parent = process_fork();
    require(parent >= 0);
    if (parent == 0) {
        const char *words[] = {"sh", "-c", "sleep 5 >&- 2>&-; echo alive", NULL};
        Launch launch = launch_into(words, ends[1]);
        launch.shielded = true;
        if (process_launch(&launch, &(pid_t){0}, NULL) == PCCTP_OK)
            raise(SIGKILL);
        _exit(1);
    }
    close(ends[1]);
    assert_true(WIFSIGNALED(process_reap(parent)));
    char heard[8];
    assert_int_equal(read(ends[0], heard, sizeof heard), 0);
    close(ends[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_runs_in_its_folder),
        cmocka_unit_test(a_missing_program_is_told_from_a_missing_folder),
        cmocka_unit_test(a_program_dies_with_its_parent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
