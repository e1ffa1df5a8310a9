#include "support/wind_records.h"

#include <string.h>

#include "support/testing.h"

static Arena strings;

WindOptions wind_options_with(const char *changes) {
    Error error;
    WindOptions options;
    assert_ok(option_defaults(&wind_section, &options, &strings, &error));
    char *copy = arena_format(&strings, "%s", changes), *rest;
    for (char *key = strtok_r(copy, ";", &rest); key; key = strtok_r(NULL, ";", &rest)) {
        char *value = strchr(key, '=');
        require(value);
        *value++ = '\0';
        const Option *option = wind_section.options;
        while (strcmp(option->key, key) != 0)
            require(++option < wind_section.options + wind_section.count);
        assert_ok(option_parse(option, value, &options, &strings, &error));
    }
    return options;
}

Status wind_from_text(const char *text, const char *changes, WindRecord **record, Error *error) {
    WindOptions options = wind_options_with(changes);
    const char *path = scratch_file("wind.csv", text, strlen(text));
    options.path = (StringList){&path, 1};
    return wind_record_read(&options, record, error);
}
