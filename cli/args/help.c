#include "command.h"

#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 26 };

/* Prints `text` from `column` on, wrapped, with later lines indented as far. */
static void print_wrapped(const char *text, int column) {
    for (int at = column; *text;) {
        const int length = (int)strcspn(text, " ");
        if (at > column && at + 1 + length > LINE_WIDTH) {
            at = printf("\n%*s", column, "") - 1;
        }
        at += printf("%s%.*s", at > column ? " " : "", length, text);
        text += length + (text[length] == ' ');
    }
    putchar('\n');
}

static void print_option(const option *spec) {
    const int width = printf("  %s--%s%s%s", strcmp(spec->name, "output") != 0 ? "" : "-o, ",
                             spec->name, spec->value ? " " : "", spec->value ? spec->value : "");
    const bool fits = width + 2 <= HELP_COLUMN;
    printf("%s%*s", fits ? "" : "\n", fits ? HELP_COLUMN - width : HELP_COLUMN, "");
    print_wrapped(spec->help, HELP_COLUMN);
}

void help_command(const command *of) {
    printf("usage: pep %s %s\n\n", of->name, of->usage);
    print_wrapped(of->description, 0);
    puts("\nOptions:");
    for (size_t i = 0; command_option(of, i); i++) {
        print_option(command_option(of, i));
    }
    puts("\nExamples:");
    for (const char *const *example = of->examples; *example; example++) {
        printf("  %s\n", *example);
    }
}

void help_overview(FILE *stream) {
    fputs("usage: pep COMMAND [ARGUMENTS]\n\n"
          "Measures the heart's pre-ejection period (PEP), beat by beat.\n\nCommands:\n",
          stream);
    for (const command *const *each = COMMANDS; *each; each++) {
        fprintf(stream, "  %-10s%s\n", (*each)->name, (*each)->summary);
    }
    fputs("\nExamples:\n"
          "  pep simulate -o rest.csv\n"
          "  pep analyze rest.csv --ecg ecg --bcg bcg -o beats.csv\n\n"
          "'pep COMMAND --help' shows a command's options, and 'pep --version' the version.\n"
          "The exit status is 0 with a result, 1 if the input gives none, 2 for a wrong call.\n",
          stream);
}
