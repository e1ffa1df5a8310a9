#include "pipeline/settings/variants.h"

#include <string.h>
#include <strings.h>

#include "base/checksum.h"
#include "pipeline/settings/sweep.h"

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
#define PLAIN ALPHANUMERIC "._-+="

enum { LONGEST_LIKENESS = MOST_FOLDER_NAME_BYTES - sizeof "~12345678" };

bool variant_folder_is_safe(const char *folder) {
    size_t length = strlen(folder);
    return strspn(folder, ALPHANUMERIC "_") > 0 && strspn(folder, PLAIN "~") == length &&
           length <= MOST_FOLDER_NAME_BYTES && folder[length - 1] != '.';
}

static const char *folder_for(const char *name, Arena *strings) {
    if (variant_folder_is_safe(name) && !strchr(name, '~'))
        return name;
    char likeness[LONGEST_LIKENESS + 1] = "";
    int length = 0;
    for (const char *next = name; *next && length < LONGEST_LIKENESS; next++)
        if (strchr(length == 0 ? ALPHANUMERIC : PLAIN, *next))
            likeness[length++] = *next;
        else if (length == 0 || likeness[length - 1] != '_')
            likeness[length++] = '_';
    Checksum checksum = {0};
    checksum_add_string(&checksum, name);
    return arena_format(strings, "%s~%08x", likeness, checksum.crc);
}

static bool is_heading(const SweepLine *line) {
    return !line->setting.option;
}

/* The name of the named variant at that place, or NULL. */
static const char *named_variant(const Settings *base, int place) {
    for (int i = 0; i < base->sweep.count; i++)
        if (is_heading(&base->sweep.items[i]) && place-- == 0)
            return base->sweep.items[i].variant;
    return NULL;
}

/* Counts the combinations of the lists from line `first` on. */
static double combinations_from(const Settings *base, int first) {
    double count = 1;
    for (int i = first; i < base->sweep.count; i++)
        if (!base->sweep.items[i].variant)
            count *= base->sweep.items[i].values.count;
    return count;
}

/* Each list is one digit of the variant's number. */
static Status apply_lines(const Settings *base, int number, const char *named, Setting setting,
                          Settings *settings, Text *name, Error *error) {
    for (int i = 0; i < base->sweep.count; i++) {
        const SweepLine *line = &base->sweep.items[i];
        if (line->setting.option != setting.option ||
            (line->variant && (!named || strcmp(line->variant, named) != 0)))
            continue;
        const char *value =
            line->values.items[number / (int)combinations_from(base, i + 1) % line->values.count];
        TRY(settings_set(settings, setting_name(setting).text, value, error));
        if (!line->variant)
            text_format(name, "%s%s=%s", name->length > 0 ? "+" : "", setting_name(setting).text,
                        value);
    }
    return text_status(name, error);
}

static Status make_variant(const Settings *base, int number, Variant *variant, Arena *strings,
                           Error *error) {
    const char *named = named_variant(base, number / (int)combinations_from(base, 0));
    variant->settings = *base;
    variant->settings.sweep = (SweepLines){0};
    variant->settings.strings = (Arena){0};
    Text name = {0};
    text_add(&name, named ? named : "");
    Status status = PCCTP_OK;
    Setting setting;
    for (int i = 0; status == PCCTP_OK && setting_at(i, &setting); i++)
        status = apply_lines(base, number, named, setting, &variant->settings, &name, error);
    variant->name = arena_format(strings, "%s", text_string(&name));
    variant->folder = variant->name ? folder_for(variant->name, strings) : NULL;
    text_free(&name);
    return status == PCCTP_OK && !variant->folder ? FAIL_NO_MEMORY(error) : status;
}

Status variants_expand(const Settings *base, Variants *variants, Error *error) {
    *variants = (Variants){0};
    int named_count = 1;
    while (named_variant(base, named_count))
        named_count++;
    double count = named_count * combinations_from(base, 0);
    if (count > MOST_VARIANTS)
        return FAIL(error, PCCTP_OVER_LIMIT, "the sweep has %.15g variants, and the limit is %d",
                    count, MOST_VARIANTS);
    variants->items = NEW(Variant, (int)count);
    if (!variants->items)
        return FAIL_NO_MEMORY(error);
    for (int i = 0; i < (int)count; i++) {
        Variant *variant = &variants->items[variants->count++];
        TRY(make_variant(base, i, variant, &variants->strings, error));
        /* Some file systems ignore case. */
        for (const Variant *earlier = variants->items; earlier < variant; earlier++)
            if (strcasecmp(earlier->folder, variant->folder) == 0)
                return FAIL(error, PCCTP_BAD_INPUT,
                            "the variants '%s' and '%s' could not be told apart by their folders",
                            earlier->name, variant->name);
    }
    return PCCTP_OK;
}

void variants_free(Variants *variants) {
    for (int i = 0; i < variants->count; i++)
        settings_free(&variants->items[i].settings);
    free(variants->items);
    arena_free(&variants->strings);
    *variants = (Variants){0};
}
