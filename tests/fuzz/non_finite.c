#include "fuzz/fuzz.h"
#include "json/json.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *text = (const char *)data;
    Error error = {0};
    json_t *ours, *strict = json_loadb(text, size, 0, NULL);
    bool read = accepted(json_parse_with(text, size, 0, &ours, &error), &error);
    /* True JSON is read as it is, whatever its strings say. */
    insist(!strict || (read && json_equal(ours, strict)));
    accepted(JSON_CHECK_FINITE(ours, &error, "a"), &error);
    json_decref(strict);
    json_decref(ours);
    return 0;
}
