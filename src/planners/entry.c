#include "planners/entry.h"

#include <ctype.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"

static const char *const model_endings[] = {"", "@independent", "@forecast"};

/* The option that "@key=..." sets, or NULL. */
static const Option *option_of(const OptionSection *section, const char *ending) {
    for (int i = 0; i < section->count; i++) {
        size_t length = strlen(section->options[i].key);
        if (strncmp(ending + 1, section->options[i].key, length) == 0 && ending[length + 1] == '=')
            return &section->options[i];
    }
    return NULL;
}

static PlannerModel model_of(const char *ending) {
    for (PlannerModel model = MODEL_INDEPENDENT; model <= MODEL_FORECAST; model++)
        if (strcmp(ending, model_endings[model]) == 0)
            return model;
    return MODEL_TRUE;
}

/* A label may begin with '='. Neither a command's own "--key=value" nor an ending has one. */
static const char *end_of_label(const char *text) {
    const char *equals = *text ? strchr(text + 1, '=') : NULL;
    if (!equals || memmem(text, (size_t)(equals - text), " -", 2))
        return NULL;
    const char *at = memrchr(text, '@', (size_t)(equals - text));
    bool is_ending = at && (option_of(&solver_section, at) || option_of(&planner_section, at) ||
                            (isdigit((unsigned char)equals[1]) && !file_exists(equals + 1)));
    return is_ending ? NULL : equals;
}

/* Cuts the last ending off the spec, unless it is none that is known. */
static Status take_ending(char *spec, PlannerEntry *entry, Arena *arena, bool *taken,
                          Error *error) {
    char *ending = strrchr(spec, '@');
    *taken = false;
    if (!ending || file_exists(spec))
        return PCCTP_OK;
    const Option *of_solver = option_of(&solver_section, ending);
    const Option *option = of_solver ? of_solver : option_of(&planner_section, ending);
    if (option) {
        if (memmem(spec, (size_t)(ending - spec), ending, strlen(option->key) + 2))
            return FAIL(error, PCCTP_BAD_INPUT, "@%s is given twice", option->key);
        void *values = of_solver ? (void *)&entry->solver : &entry->options;
        TRY(option_parse(option, strchr(ending, '=') + 1, values, arena, error));
        *(of_solver ? &entry->sets_solver : &entry->sets_options) = true;
    } else if (entry->model == MODEL_TRUE && model_of(ending) != MODEL_TRUE) {
        entry->model = model_of(ending);
    } else {
        return PCCTP_OK;
    }
    *ending = '\0';
    *taken = true;
    return PCCTP_OK;
}

Status planner_entry_parse(const char *text, PlannerEntry *entry, Arena *arena, Error *error) {
    *entry = (PlannerEntry){.solver = entry->solver, .options = entry->options};
    const char *equals = end_of_label(text), *whole = equals ? equals + 1 : text;
    char *spec = arena_format(arena, "%s", whole);
    entry->label = equals ? arena_format(arena, "%.*s", (int)(equals - text), text) : NULL;
    if (!spec || (equals && !entry->label))
        return FAIL_NO_MEMORY(error);
    for (bool taken = true; taken;) {
        Status status = take_ending(spec, entry, arena, &taken, error);
        if (status != PCCTP_OK) {
            error_prefix(error, "planner '%s'", text);
            return status;
        }
    }
    entry->spec = spec;
    entry->endings = arena_format(arena, "%s", whole + strlen(spec));
    return entry->endings ? PCCTP_OK : FAIL_NO_MEMORY(error);
}

Status planner_entry_refuse_ending(const char *ending, Error *error) {
    const OptionSection *sections[] = {&solver_section, &planner_section};
    Text known = {0};
    for (int i = 0; i < COUNT_OF(sections); i++)
        for (int j = 0; j < sections[i]->count; j++)
            text_format(&known, "@%s=N, ", sections[i]->options[j].key);
    error_set(error, "unknown planner ending '%s'; there are %sand one of %s and %s", ending,
              text_string(&known), model_endings[MODEL_INDEPENDENT], model_endings[MODEL_FORECAST]);
    text_free(&known);
    return PCCTP_BAD_INPUT;
}
