#include "pipeline/report/table.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/escape.h"

enum { MOST_COLUMNS = 32 };

static void add_cell(Table *table, Cell cell) {
    if (!ARRAY_PUSH(&table->cells, cell))
        table->out_of_memory = true;
}

void table_add_text(Table *table, const char *format, ...) {
    char *text = NULL;
    va_list values;
    va_start(values, format);
    int length = vasprintf(&text, format, values);
    va_end(values);
    const char *kept = length < 0 ? NULL : arena_copy(&table->strings, text, (size_t)length + 1);
    if (length >= 0)
        free(text);
    table->out_of_memory |= !kept;
    add_cell(table, (Cell){.text = kept ? kept : ""});
}

void table_add_quantity(Table *table, double number, ColumnKind kind) {
    add_cell(table, (Cell){.number = number, .kind = kind});
}

void table_add_number(Table *table, double number) {
    int column = table->cells.count % table->column_count;
    table_add_quantity(table, number, table->columns[column].kind);
}

void table_add_interval(Table *table, Interval interval) {
    table_add_number(table, interval.low);
    table_add_number(table, interval.high);
}

int table_row_count(const Table *table) {
    return table->out_of_memory || !table->columns ? 0 : table->cells.count / table->column_count;
}

void table_free(Table *table) {
    free(table->cells.items);
    arena_free(&table->strings);
    *table = (Table){0};
}

static const Cell *cell_at(const Table *table, int row, int column) {
    return &table->cells.items[row * table->column_count + column];
}

/* The digits of `scaled`, the last `decimals` of them after a point. */
static void add_fixed_point(Text *out, long long scaled, int decimals) {
    char digits[32], *end = digits + sizeof digits, *first = end;
    for (long long rest = llabs(scaled), place = 0; rest > 0 || place <= decimals; place++) {
        if (place == decimals && place > 0)
            *--first = '.';
        *--first = (char)('0' + rest % 10);
        rest /= 10;
    }
    if (scaled < 0)
        *--first = '-';
    text_add_bytes(out, first, (size_t)(end - first));
}

/* As "%.*f", but never "-0.0". A run's tables have millions of numbers, so printf gets only those
 * whose last digit the rounding of `scaled` could decide. */
static void add_decimal(Text *out, double number, int decimals) {
    double unit = 1;
    for (int i = 0; i < decimals; i++)
        unit *= 10;
    double scaled = fabs(number * unit) <= 0.5 ? 0 : number * unit;
    if (decimals <= 12 && fabs(scaled) < 1e12 && fabs(scaled - rint(scaled)) < 0.499)
        add_fixed_point(out, llrint(scaled), decimals);
    else
        text_format(out, "%.*f", decimals, scaled == 0 ? 0.0 : number);
}

static void add_csv_field(Text *out, const Cell *cell) {
    if (cell->text)
        escape_csv(out, cell->text);
    else if (!isnan(cell->number) && cell->kind == COLUMN_SECONDS)
        text_format(out, "%.6g", cell->number);
    else if (!isnan(cell->number))
        add_decimal(out, cell->number, cell->kind == COLUMN_COUNT ? 0 : 6);
}

void table_write_csv(const Table *table, const char *inputs, Text *out) {
    out->out_of_memory |= table->out_of_memory;
    for (int column = 0; column < table->column_count; column++)
        text_format(out, "%s%s", column ? "," : "", table->columns[column].key);
    text_add(out, inputs ? ",inputs\n" : "\n");
    Text ending = {0};
    if (inputs) {
        text_add(&ending, ",");
        escape_csv(&ending, inputs);
    }
    text_add(&ending, "\n");
    for (int row = 0; row < table_row_count(table); row++) {
        for (int column = 0; column < table->column_count; column++) {
            text_add_bytes(out, ",", column > 0);
            add_csv_field(out, cell_at(table, row, column));
        }
        text_add(out, text_string(&ending));
    }
    out->out_of_memory |= ending.out_of_memory;
    text_free(&ending);
}

static void add_count(Text *out, long count) {
    if (count < 1000) {
        text_format(out, "%ld", count);
        return;
    }
    add_count(out, count / 1000);
    text_format(out, ",%03ld", count % 1000);
}

static void add_duration(Text *out, double seconds) {
    static const char *const units[] = {"s", "ms", "µs", "ns"};
    int unit = 0;
    for (; seconds > 0 && seconds < 0.9995 && unit + 1 < COUNT_OF(units); unit++)
        seconds *= 1000;
    text_format(out, seconds < 999.5 ? "%.3g %s" : "%.0f %s", seconds, units[unit]);
}

void format_quantity(Text *out, double number, ColumnKind kind) {
    if (isnan(number)) {
        text_add(out, "-");
    } else if (kind == COLUMN_COUNT) {
        add_count(out, lround(number));
    } else if (kind == COLUMN_MEAN_COUNT) {
        add_decimal(out, number, number > 0 ? (int)fmax(2, 1 - floor(log10(number))) : 0);
    } else if (kind == COLUMN_SECONDS) {
        add_duration(out, number);
    } else if (kind == COLUMN_PERCENT) {
        add_decimal(out, number, fabs(number) < 9.995 ? 2 : 1);
        text_add(out, "%");
    } else {
        add_decimal(out, number, fabs(number) < 99.95 ? 1 : 0);
        text_add(out, " m");
    }
}

static bool is_shown(const Table *table, int column) {
    return table->columns[column].heading && !(table->hidden >> column & 1);
}

/* A cell as people see it, not yet escaped. Row -1 is the headings. */
static const char *show(const Table *table, int row, int column, Text *shown) {
    const Column *about = &table->columns[column];
    if (row < 0)
        return about->heading;
    const Cell *cell = cell_at(table, row, column);
    if (cell->text)
        return cell->text;
    text_clear(shown);
    format_quantity(shown, cell->number, cell->kind);
    if (column + 1 < table->column_count && about[1].kind == COLUMN_UP_TO && !isnan(cell->number)) {
        text_add(shown, " to ");
        format_quantity(shown, cell[1].number, cell->kind);
    }
    return text_string(shown);
}

static int character_count(const char *utf8) {
    int count = 0;
    for (; *utf8; utf8++)
        count += (*utf8 & 0xc0) != 0x80;
    return count;
}

static void add_text_row(const Table *table, int row, const int *widths, Text *shown, Text *out) {
    int gap = 0;
    for (int column = 0; column < table->column_count; column++) {
        if (!is_shown(table, column))
            continue;
        const char *text = show(table, row, column, shown);
        int padding = widths[column] - character_count(text);
        bool flush_left = table->columns[column].kind == COLUMN_TEXT;
        text_format(out, "%*s", gap + (flush_left ? 0 : padding), "");
        escape_terminal(out, text);
        gap = 2 + (flush_left ? padding : 0);
    }
    text_add(out, "\n");
}

void table_write_text(const Table *table, Text *out) {
    Text shown = {0};
    int widths[MOST_COLUMNS] = {0};
    for (int column = 0; column < table->column_count; column++)
        for (int row = -1; is_shown(table, column) && row < table_row_count(table); row++) {
            int width = character_count(show(table, row, column, &shown));
            widths[column] = width > widths[column] ? width : widths[column];
        }
    for (int row = -1; row < table_row_count(table); row++)
        add_text_row(table, row, widths, &shown, out);
    out->out_of_memory |= table->out_of_memory || shown.out_of_memory;
    text_free(&shown);
}

static void add_html_row(const Table *table, int row, Text *shown, Text *out) {
    const char *tag = row < 0 ? "th" : "td";
    text_add(out, "<tr>");
    for (int column = 0; column < table->column_count; column++) {
        if (!is_shown(table, column))
            continue;
        bool is_text = table->columns[column].kind == COLUMN_TEXT;
        text_format(out, "<%s%s>", tag, is_text ? "" : " class=\"number\"");
        escape_html(out, show(table, row, column, shown));
        text_format(out, "</%s>", tag);
    }
    text_add(out, "</tr>\n");
}

void table_write_html(const Table *table, int most_rows, Text *out) {
    Text shown = {0};
    int rows = table_row_count(table);
    text_add(out, "<div class=\"scroll\"><table>\n<thead>");
    add_html_row(table, -1, &shown, out);
    text_add(out, "</thead>\n<tbody>\n");
    for (int row = 0; row < rows && row < most_rows; row++)
        add_html_row(table, row, &shown, out);
    text_add(out, "</tbody>\n</table></div>\n");
    out->out_of_memory |= table->out_of_memory || shown.out_of_memory;
    text_free(&shown);
}
