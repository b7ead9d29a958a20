/* pep(1), in roff. */
#include "manual.h"

#include <ctype.h>
#include <string.h>

static const char OPENING[] =
    ".nh\n.ad l\n"
    ".SH NAME\npep \\- measure the heart's pre-ejection period, beat by beat\n"
    ".SH SYNOPSIS\n.B pep\n.I COMMAND\n.RI [ ARGUMENTS ]\n.br\n"
    ".B pep help\n.RI [ COMMAND ]\n.br\n"
    ".B pep help \\-\\-man|\\-\\-bash\\-completion|\\-\\-json\n.br\n"
    ".B pep \\-\\-version\n"
    ".SH DESCRIPTION\n"
    "The pre-ejection period (PEP) is the time from the ECG's QRS complex to the opening of the\n"
    "aortic valve.\n.B pep\ngives it for each beat with an uncertainty, or says why it cannot.\n"
    "It is research software and no medical device.\n.PP\n"
    "Standard output gets a summary, and standard error the warnings and progress.\n"
    "A column is given by its name or its number from 1.\nNo output replaces an input.\n"
    ".SH COMMANDS\n";

static const char CLOSING[] =
    ".SH EXIT STATUS\n.TP\n.B 0\nThere is a result.\n"
    ".TP\n.B 1\nThe input gives none, or an output cannot be written.\n"
    ".TP\n.B 2\nThe call is wrong.\n"
    ".SH ENVIRONMENT\n.TP\n.B TMPDIR\nThe folder for scratch files; by default\n.IR /tmp .\n";

/* So that it shows as typed, and can be copied into a shell. */
static void print_escaped(const char *text) {
    static const char SPECIAL[] = "\\-'`^~";
    static const char *const ESCAPES[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};
    fputs(*text == '.' ? "\\&" : "", stdout);
    for (; *text; text++) {
        const char *special = strchr(SPECIAL, *text);
        if (special) {
            fputs(ESCAPES[special - SPECIAL], stdout);
        } else {
            putchar(*text);
        }
    }
}

static void print_line(const char *before, const char *text) {
    fputs(before, stdout);
    print_escaped(text);
    putchar('\n');
}

static void print_option(const option *spec) {
    printf(".TP\n\\fB%s\\-\\-", strcmp(spec->name, "output") != 0 ? "" : "\\-o\\fR, \\fB");
    print_escaped(spec->name);
    if (spec->value) {
        fputs(spec->type == OPTION_CHOICE ? " \\fR" : " \\fI", stdout);
        print_escaped(spec->value);
    }
    print_line("\\fR\n", spec->help);
}

static void print_command(const command *of) {
    printf(".SH PEP ");
    for (const char *letter = of->name; *letter; letter++) {
        putchar(toupper((unsigned char)*letter));
    }
    printf("\n.B pep %s\n", of->name);
    print_line("", of->usage);
    print_line(".PP\n", of->description);
    for (size_t i = 0; command_option(of, i); i++) {
        print_option(command_option(of, i));
    }
    puts(".SS Examples");
    for (const char *const *example = of->examples; *example; example++) {
        print_line(".PP\n", *example);
    }
}

void manual_print_page(void) {
    /* No date, so that the same source always builds the same page. */
    printf(".TH PEP 1 \"\" \"libpep %s\" \"User Commands\"\n%s", pep_version(), OPENING);
    for (const command *const *each = COMMANDS; *each; each++) {
        printf(".TP\n.B %s\n", (*each)->name);
        print_line("", (*each)->summary);
    }
    for (const command *const *each = COMMANDS; *each; each++) {
        print_command(*each);
    }
    fputs(CLOSING, stdout);
}
