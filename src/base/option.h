/* A setting is one row of a table: name, default, range and help. Parsing, `pcctp settings`, the
 * manual and provenance all read that row. Each topic keeps its rows beside the code they steer. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/arena.h"
#include "base/text.h"

typedef struct {
    const char **items;
    int count;
} StringList;

typedef struct {
    int *items;
    int count;
} IntList;

/* Beside each, the type of the field that it fills. */
typedef enum {
    OPTION_BOOL,     /* bool */
    OPTION_INT,      /* int */
    OPTION_REAL,     /* double */
    OPTION_CHOICE,   /* an enum, in the order of `choices` */
    OPTION_TEXT,     /* const char *, never NULL */
    OPTION_LIST,     /* StringList: split at commas outside double quotes */
    OPTION_INT_LIST, /* IntList; "6-9" stands for 6, 7, 8, 9 */
} OptionType;

/* The steps of a run. A setting's stage is the first whose outcome it can change. */
typedef enum {
    STAGE_OF_SECTION, /* in a row of the table: that of its whole section */
    STAGE_CHOICE,     /* which lakes are taken, and nothing about any one of them */
    STAGE_LAKES,
    STAGE_MASKS,
    STAGE_GRAPHS,
    STAGE_PLANNERS,
    STAGE_LATER, /* a run reads it only once its results are written, if at all */
} RunStage;

typedef struct {
    const char *key;
    size_t offset;
    OptionType type;
    const char *fallback; /* the default, as a user would type it */
    double least, most;   /* for numbers */
    const char *choices;  /* "first|second|third" */
    bool neutral;         /* cannot change results, so it may differ when a run resumes */
    const char *help;
    RunStage stage;
} Option;

/* Starts a row whose key is the name of its field. */
#define OPTION_FIELD(options_type, field) .key = #field, .offset = offsetof(options_type, field)

typedef struct {
    const char *name;
    const Option *options;
    int count;
} OptionSection;

/* `values` is the section's struct, and `arena` keeps its strings and lists. */
Status option_defaults(const OptionSection *section, void *values, Arena *arena, Error *error);
Status option_parse(const Option *option, const char *text, void *values, Arena *arena,
                    Error *error);

/* For the library's callers, and an option that is a number. Fails with PCCTP_BAD_USAGE. */
Status option_set_number(const Option *option, double number, void *values, Error *error);

/* Appends the value in a form that option_parse reads back. */
void option_format(const Option *option, const void *values, Text *out);

/* Likewise, with any of the characters of `special` inside quotes. */
void option_format_quoting(const Option *option, const void *values, const char *special,
                           Text *out);
