#include "pipeline/cli/arguments.h"

#include <string.h>

typedef struct {
    char **words;
    int count, next;
    Invocation *call;
} Parser;

static const Flag config_flag = {.name = "config", .value = "FILE"};
static const Flag set_flag = {.name = "set", .value = "SECTION.KEY=VALUE"};

Status command_find(const Command *const *commands, const char *name, const Command **command,
                    Error *error) {
    const Command *nearest = commands[0];
    for (int i = 1; commands[i]; i++)
        if (string_distance(name, commands[i]->name) < string_distance(name, nearest->name))
            nearest = commands[i];
    if (strcmp(name, nearest->name) != 0)
        return FAIL(error, PCCTP_BAD_USAGE, "unknown command '%s'; the nearest is '%s'", name,
                    nearest->name);
    *command = nearest;
    return PCCTP_OK;
}

static bool is_flag(const char *word) {
    return word[0] == '-' && word[1] && !strchr("0123456789.", word[1]);
}

static bool names_flag(const char *word, const Flag *flag) {
    if (word[1] != '-')
        return word[1] == flag->letter && !word[2];
    size_t length = strcspn(word + 2, "=");
    return length == strlen(flag->name) && strncmp(word + 2, flag->name, length) == 0;
}

static Status append(const Parser *parser, StringList *list, const char *word, Error *error) {
    if (!list->items)
        list->items = ARENA_NEW(&parser->call->settings.strings, const char *, parser->count);
    if (!list->items)
        return FAIL_NO_MEMORY(error);
    list->items[list->count++] = word;
    return PCCTP_OK;
}

static bool value_follows(const Parser *parser) {
    return parser->next < parser->count && !is_flag(parser->words[parser->next]);
}

static Status take_values(Parser *parser, const char *word, const Flag *flag, StringList *values,
                          Error *error) {
    const char *equals = strchr(word, '=');
    if (!flag->value && equals)
        return FAIL(error, PCCTP_BAD_USAGE, "--%s takes no value", flag->name);
    if (!flag->value)
        return append(parser, values, "true", error);
    if (!equals && !value_follows(parser))
        return FAIL(error, PCCTP_BAD_USAGE, "--%s needs a value: %s", flag->name, flag->value);
    TRY(append(parser, values, equals ? equals + 1 : parser->words[parser->next++], error));
    while (strstr(flag->value, "...") && value_follows(parser))
        TRY(append(parser, values, parser->words[parser->next++], error));
    return PCCTP_OK;
}

static Status take_flag(Parser *parser, const char *word, Error *error) {
    Invocation *call = parser->call;
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
        call->wants_help = true;
        return PCCTP_OK;
    }
    if (names_flag(word, &config_flag))
        return take_values(parser, word, &config_flag, &call->configs, error);
    if (names_flag(word, &set_flag))
        return take_values(parser, word, &set_flag, &call->assignments, error);
    for (int i = 0; call->command->flags[i].name; i++) {
        const Flag *flag = &call->command->flags[i];
        if (!names_flag(word, flag))
            continue;
        if (call->flag_values[i].count > 0 && flag->value && !strstr(flag->value, "..."))
            return FAIL(error, PCCTP_BAD_USAGE, "--%s is given twice", flag->name);
        return take_values(parser, word, flag, &call->flag_values[i], error);
    }
    return FAIL(error, PCCTP_BAD_USAGE, "unknown option '%s'", word);
}

static Status check_complete(const Invocation *call, Error *error) {
    const Command *command = call->command;
    if (call->operands.count < command->least_operands)
        return FAIL(error, PCCTP_BAD_USAGE, "%s needs %s", command->name, command->operands);
    if (call->operands.count > command->most_operands)
        return FAIL(error, PCCTP_BAD_USAGE, "unexpected argument '%s'",
                    call->operands.items[command->most_operands]);
    for (int i = 0; command->flags[i].name; i++)
        if (command->flags[i].required && call->flag_values[i].count == 0)
            return FAIL(error, PCCTP_BAD_USAGE, "%s needs --%s %s", command->name,
                        command->flags[i].name, command->flags[i].value);
    return PCCTP_OK;
}

Status arguments_parse(const Command *command, int count, char **words, Invocation *call,
                       Error *error) {
    *call = (Invocation){.command = command};
    TRY(settings_init(&call->settings, error));
    Parser parser = {.words = words, .count = count, .call = call};
    for (bool only_operands = false; parser.next < count;) {
        const char *word = words[parser.next++];
        if (only_operands || !is_flag(word))
            TRY(append(&parser, &call->operands, word, error));
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else
            TRY(take_flag(&parser, word, error));
    }
    if (call->wants_help)
        return PCCTP_OK;
    TRY(check_complete(call, error));
    return invocation_apply_settings(call, &call->settings, error);
}
