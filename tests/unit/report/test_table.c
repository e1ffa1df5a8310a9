#include <math.h>
#include <string.h>

#include "base/random.h"
#include "pipeline/report/table.h"
#include "support/testing.h"

static Table example(void) {
    static const Column columns[] = {
        {"name", COLUMN_TEXT, "name"},
        {"count", COLUMN_COUNT, NULL},
        {"low_m", COLUMN_METRES, "interval"},
        {"high_m", COLUMN_UP_TO, NULL},
    };
    Table table = TABLE_WITH(columns);
    table_add_text(&table, "=é,<b>");
    table_add_number(&table, 1234);
    table_add_interval(&table, (Interval){-1e-9, 250.25});
    table_add_text(&table, "b\033");
    table_add_number(&table, 0);
    table_add_interval(&table, (Interval){NAN, NAN});
    return table;
}

static void one_table_is_written_three_ways(void **state) {
    (void)state;
    Table table = example();
    Text out = {0};
    table_write_csv(&table, "made up, all of it", &out);
    assert_string_equal(out.data, "name,count,low_m,high_m,inputs\n"
                                  "\"'=é,<b>\",1234,0.000000,250.250000,\"made up, all of it\"\n"
                                  "b ,0,,,\"made up, all of it\"\n");
    text_clear(&out);
    table_write_text(&table, &out);
    assert_string_equal(out.data, "name          interval\n"
                                  "=é,<b>  0.0 m to 250 m\n"
                                  "b                    -\n");
    text_clear(&out);
    table_write_html(&table, 1, &out);
    assert_string_equal(out.data,
                        "<div class=\"scroll\"><table>\n"
                        "<thead><tr><th>name</th><th class=\"number\">interval</th></tr>\n"
                        "</thead>\n<tbody>\n"
                        "<tr><td>=é,&lt;b&gt;</td><td class=\"number\">0.0 m to 250 m</td></tr>\n"
                        "</tbody>\n</table></div>\n");
    text_free(&out);
    table_free(&table);
}

static void quantities_carry_their_units(void **state) {
    (void)state;
    const struct {
        double number;
        ColumnKind kind;
        const char *shown;
    } cases[] = {
        {1002003, COLUMN_COUNT, "1,002,003"}, {99.96, COLUMN_METRES, "100 m"},
        {-12.34, COLUMN_METRES, "-12.3 m"},   {0.456, COLUMN_PERCENT, "0.46%"},
        {100, COLUMN_PERCENT, "100.0%"},      {2.5e-6, COLUMN_SECONDS, "2.5 µs"},
        {0.9999, COLUMN_SECONDS, "1 s"},      {3600, COLUMN_SECONDS, "3600 s"},
        {0, COLUMN_SECONDS, "0 s"},
    };
    Text out = {0};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        text_clear(&out);
        format_quantity(&out, cases[i].number, cases[i].kind);
        assert_string_equal(out.data, cases[i].shown);
    }
    text_free(&out);
}

static void decimals_are_those_of_printf(void **state) {
    (void)state;
    static const Column columns[] = {{"m", COLUMN_METRES, NULL}};
    Table table = TABLE_WITH(columns);
    Text out = {0}, expected = {0};
    Random random = {3};
    text_add(&expected, "m\n");
    for (int i = 0; i < 100000; i++) {
        /* Of any size; and every other one all but halfway between two last digits. */
        double number = pow(10, random_between(&random, -6, 12)) * (i % 3 ? 1 : -1);
        number = i % 2 ? number : (round(number * 1e6) + copysign(0.5, number)) / 1e6;
        table_add_number(&table, number);
        text_format(&expected, "%.6f\n", number);
    }
    table_write_csv(&table, NULL, &out);
    assert_true(strcmp(out.data, expected.data) == 0);
    table_free(&table);
    text_free(&out);
    text_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_table_is_written_three_ways),
        cmocka_unit_test(decimals_are_those_of_printf),
        cmocka_unit_test(quantities_carry_their_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
