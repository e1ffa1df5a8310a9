#include "fuzz/fuzz.h"
#include "pipeline/settings/ini.h"
#include "pipeline/settings/variants.h"

static void check_variants(const Settings *base) {
    Error error = {0};
    Variants variants;
    Status status = variants_expand(base, &variants, &error);
    /* Every value was accepted once, so it must be accepted again. */
    insist(accepted(status, &error) || status == PCCTP_OVER_LIMIT ||
           strstr(error.message, "the variants"));
    for (int i = 0; status == PCCTP_OK && i < variants.count; i++)
        insist(variant_folder_is_safe(variants.items[i].folder));
    variants_free(&variants);
}

/* Reads `text`, and writes the settings that result. */
static bool read_and_write(const char *text, Text *written) {
    Error error = {0};
    Settings settings;
    insist(!settings_init(&settings, &error));
    bool read = accepted(settings_parse_ini(&settings, text, "input", &error), &error);
    if (read)
        settings_write_ini(&settings, false, written);
    if (read && settings.sweep.count > 0)
        check_variants(&settings);
    settings_free(&settings);
    return read;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Error error = {0};
    Text text = {0}, first = {0}, second = {0};
    /* Runs store their settings as this text, so it must read back the same. */
    if (accepted(encoding_to_utf8((const char *)data, size, &text, &error), &error) &&
        read_and_write(text.data, &first))
        insist(read_and_write(first.data, &second) && strcmp(first.data, second.data) == 0);
    text_free(&text);
    text_free(&first);
    text_free(&second);
    return 0;
}
