#include <string.h>
#include <unistd.h>

#include "base/encoding.h"
#include "base/escape.h"
#include "base/file.h"
#include "base/random.h"
#include "support/testing.h"

static void check_escape(void (*escape)(Text *, const char *), const char *raw, const char *safe) {
    Text text = {0};
    escape(&text, raw);
    assert_string_equal(text_string(&text), safe);
    text_free(&text);
}

static void names_stay_text_for_each_reader(void **state) {
    (void)state;
    check_escape(escape_html, "<b a='1'>&\"é", "&lt;b a=&#39;1&#39;&gt;&amp;&quot;é");
    check_escape(escape_csv, "=1+1", "'=1+1");
    check_escape(escape_csv, "a,\"b\"", "\"a,\"\"b\"\"\"");
    check_escape(escape_gnuplot, "l'`ls`\nx", "'l''`ls` x'");
    check_escape(escape_dot, "a\"\\N&", "a\\\"\\\\N&amp;");
    check_escape(escape_terminal, "a\033[2J\xc2\x9b\x7f", "a [2J  ");
    check_escape(escape_html, "Br\xfbl", "Br\xef\xbf\xbdl");
}

#define CHECK_FILE(bytes, text) check_file(bytes, sizeof(bytes) - 1, text)

static void check_file(const char *bytes, size_t size, const char *expected) {
    Error error;
    Text text = {0};
    assert_ok(file_read_text(scratch_file("saved", bytes, size), 100, &text, &error));
    assert_string_equal(text.data, expected);
    text_free(&text);
}

static void every_usual_encoding_reads_the_same(void **state) {
    (void)state;
    CHECK_FILE("a\xc3\xa9\n", "aé\n");
    CHECK_FILE("\xef\xbb\xbfx\xc3\xa9\r\n", "xé\n");
    CHECK_FILE("a\xe9\x80\r", "aé€\n");
    CHECK_FILE("\xff\xfex\0\xe9\0\r\0\n\0", "xé\n");
    CHECK_FILE("\0x\0\xe9", "xé");
    CHECK_FILE("", "");
}

static void what_is_not_text_or_too_large_is_refused(void **state) {
    (void)state;
    Error error;
    Text text = {0};
    const char *binary = scratch_file("binary", "\x89PNG\0\0\1", 7);
    assert_fails(file_read_text(binary, 100, &text, &error), PCCTP_BAD_INPUT, "not text");
    assert_fails(file_read(binary, 6, &text, &error), PCCTP_OVER_LIMIT, "larger than the limit");
    assert_fails(file_read(scratch_path("."), 6, &text, &error), PCCTP_IO_FAILED, "directory");
    assert_fails(file_write("/dev/full", "x", 1, &error), PCCTP_IO_FAILED, "No space");
    text_free(&text);
}

static void writing_through_a_link_changes_its_target(void **state) {
    (void)state;
    Error error;
    Text text = {0};
    const char *target = scratch_file("target", "old", 3), *link = scratch_path("link");
    require(symlink(target, link) == 0);
    assert_ok(file_write(link, "new", 3, &error));
    assert_ok(file_read(target, 10, &text, &error));
    assert_string_equal(text.data, "new");
    text_free(&text);
}

static void a_message_is_one_line_of_utf8(void **state) {
    (void)state;
    Error error;
    error_set(&error, "bad\n'%s'", "\xe9");
    error_prefix(&error, "line %d", 3);
    assert_string_equal(error.message, "line 3: bad '?'");
}

static void reals_are_short_and_exact(void **state) {
    (void)state;
    Text text = {0};
    text_add_real(&text, 0.1);
    text_add(&text, " ");
    text_add_real(&text, 0.1 + 0.2);
    assert_string_equal(text.data, "0.1 0.30000000000000004");
    text_free(&text);
}

static void random_numbers_are_splitmix64(void **state) {
    (void)state;
    Random random = {0};
    require(random_bits(&random) == 0xe220a8397b1dcdafU);
    require(seed_for(1, "a", 2) != seed_for(2, "a", 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_stay_text_for_each_reader),
        cmocka_unit_test(every_usual_encoding_reads_the_same),
        cmocka_unit_test(what_is_not_text_or_too_large_is_refused),
        cmocka_unit_test(writing_through_a_link_changes_its_target),
        cmocka_unit_test(a_message_is_one_line_of_utf8),
        cmocka_unit_test(reals_are_short_and_exact),
        cmocka_unit_test(random_numbers_are_splitmix64),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
