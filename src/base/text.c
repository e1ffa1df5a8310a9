#include "base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(Text *text, size_t extra) {
    if (!text->out_of_memory && text->length + extra >= text->capacity) {
        size_t capacity = 2 * text->capacity + extra + 64;
        char *data = realloc(text->data, capacity);
        text->out_of_memory = !data;
        if (data) {
            text->data = data;
            text->capacity = capacity;
        }
    }
    return !text->out_of_memory;
}

void text_add_bytes(Text *text, const void *bytes, size_t size) {
    if (!make_room(text, size))
        return;
    if (size > 0)
        memcpy(text->data + text->length, bytes, size);
    text->length += size;
    text->data[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    char short_result[128]; /* spares most calls a second formatting */
    va_start(arguments, format);
    int length = vsnprintf(short_result, sizeof short_result, format, arguments);
    va_end(arguments);
    if (length < 0 || !make_room(text, (size_t)length))
        return;
    if ((size_t)length < sizeof short_result) {
        memcpy(text->data + text->length, short_result, (size_t)length + 1);
    } else {
        va_start(arguments, format);
        vsnprintf(text->data + text->length, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    text->length += (size_t)length;
}

/* A program that links the library may have chosen a locale with a decimal comma. */
static void use_decimal_point(char *digits) {
    char *comma = strchr(digits, ',');
    if (comma)
        *comma = '.';
}

RealText real_text(double value) {
    RealText text;
    snprintf(text.digits, sizeof text.digits, "%.17g", value);
    use_decimal_point(text.digits);
    return text;
}

void text_add_real(Text *text, double value) {
    char digits[32];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    use_decimal_point(digits);
    text_add(text, digits);
}

const char *text_string(const Text *text) {
    return text->data ? text->data : "";
}

Status text_status(const Text *text, Error *error) {
    return text->out_of_memory ? FAIL_NO_MEMORY(error) : PCCTP_OK;
}

void text_clear(Text *text) {
    text->length = 0;
    if (text->data)
        text->data[0] = '\0';
}

void text_free(Text *text) {
    free(text->data);
    *text = (Text){0};
}

char *string_trim(char *string) {
    while (isspace((unsigned char)*string))
        string++;
    size_t length = strlen(string);
    while (length > 0 && isspace((unsigned char)string[length - 1]))
        string[--length] = '\0';
    return string;
}

int string_distance(const char *a, const char *b) {
    enum { LONGEST = 127 };
    int row[LONGEST + 1];
    int a_length = (int)strnlen(a, LONGEST), b_length = (int)strnlen(b, LONGEST);
    for (int j = 0; j <= b_length; j++)
        row[j] = j;
    for (int i = 0; i < a_length; i++) {
        int diagonal = row[0]++;
        for (int j = 0; j < b_length; j++) {
            int replace = diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j]));
            int insert = (row[j] < row[j + 1] ? row[j] : row[j + 1]) + 1;
            diagonal = row[j + 1];
            row[j + 1] = replace < insert ? replace : insert;
        }
    }
    return row[b_length];
}
