#include "pipeline/cli/help.h"

#include <stdio.h>
#include <string.h>

#include "base/array.h"

enum { LINE_WIDTH = 80, HELP_COLUMN = 28 };

static const Flag common_flags[] = {
    {"config", "FILE", .help = "read settings from an INI file"},
    {"set", "SECTION.KEY=VALUE", .help = "change one setting; `pcctp settings` lists them"},
    {"help", NULL, .help = "show this text", .letter = 'h'},
};

/* Prints from column `indent`, breaking lines at spaces. */
static void print_wrapped(const char *text, int indent) {
    for (int column = indent; *text;) {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > LINE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n')
            column = printf("\n%*s", indent, "") - 1;
        text += *text != '\0';
    }
    putchar('\n');
}

static void print_flag(const Flag *flag) {
    int column = flag->letter ? printf("  -%c, --%s", flag->letter, flag->name)
                              : printf("  --%s", flag->name);
    if (flag->value)
        column += printf(" %s", flag->value);
    if (column + 2 > HELP_COLUMN)
        column = printf("\n") - 1;
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(flag->help, HELP_COLUMN);
}

void help_print_overview(const Command *const *commands) {
    puts("Usage: pcctp COMMAND [ARGUMENTS]\n\n"
         "Plans boat routes over uncertain lakes, and measures planners against each\n"
         "other.\n\nCommands:");
    for (int i = 0; commands[i]; i++)
        printf("  %-13s%s\n", commands[i]->name, commands[i]->summary);
    puts("\n`pcctp COMMAND --help` explains one, and `pcctp --version` prints the version.\n"
         "No command replaces a file that pcctp did not write, unless given --force.\n"
         "Exit status: 0 done, 1 failed, 2 bad usage, 75 stopped and resumable.\n\n"
         "Example:\n  pcctp run configs/demo.ini --out results/demo");
}

void help_print_command(const Command *command) {
    printf("Usage: pcctp %s", command->name);
    if (command->operands)
        printf(" %s", command->operands);
    for (const Flag *flag = command->flags; flag->name; flag++)
        if (flag->required)
            printf(" --%s %s", flag->name, flag->value);
    puts(" [OPTIONS]\n");
    print_wrapped(command->description, 0);
    puts("\nOptions:");
    for (const Flag *flag = command->flags; flag->name; flag++)
        print_flag(flag);
    for (int i = 0; i < COUNT_OF(common_flags); i++)
        print_flag(&common_flags[i]);
    printf("\nExample:\n  %s\n", command->example);
}
