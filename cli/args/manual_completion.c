/* Completion for bash. It needs nothing of the bash-completion package. */
#include "manual.h"

static const char OPENING[] =
    "# Completion for pep. Written by: pep help --bash-completion\n"
    "_pep() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=\n"
    "    COMPREPLY=()\n"
    "    # Bash splits --name=value in three.\n"
    "    if [[ $word == = ]]; then\n"
    "        word=\n"
    "    elif [[ $before == = ]]; then\n"
    "        before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    fi\n"
    "    case $COMP_CWORD:${COMP_WORDS[1]}:$before in\n";

/* With no words, bash offers files. */
static const char CLOSING[] = "    esac\n"
                              "    [[ -n $words ]] || return 0\n"
                              "    compopt +o default 2>/dev/null\n"
                              "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
                              "}\n"
                              "complete -o default -F _pep pep\n";

static void print_commands(const char *pattern, const char *more) {
    printf("    %s) words='", pattern);
    for (const command *const *each = COMMANDS; *each; each++) {
        printf("%s ", (*each)->name);
    }
    printf("%s' ;;\n", more);
}

/* A choice offers its words, and a number or a name nothing at all. */
static void print_value(const command *of, const option *spec) {
    if (spec->type == OPTION_FLAG || spec->type == OPTION_INPUT || spec->type == OPTION_INPUTS ||
        spec->type == OPTION_OUTPUT) {
        return;
    }
    printf("    *:%s:--%s) words='", of->name, spec->name);
    for (const char *at = spec->type == OPTION_CHOICE ? spec->value : " "; *at; at++) {
        putchar(*at == '|' ? ' ' : *at);
    }
    puts("' ;;");
}

static void print_options(const command *of) {
    for (size_t i = 0; command_option(of, i); i++) {
        print_value(of, command_option(of, i));
    }
    printf("    *:%s:*) [[ $word != -* ]] || words='", of->name);
    for (size_t i = 0; command_option(of, i); i++) {
        printf("--%s ", command_option(of, i)->name);
    }
    puts("--help' ;;");
}

void manual_print_completion(void) {
    fputs(OPENING, stdout);
    print_commands("1:*", "help --help --version");
    print_commands("2:help:*", "--man --bash-completion --json");
    for (const command *const *each = COMMANDS; *each; each++) {
        print_options(*each);
    }
    fputs(CLOSING, stdout);
}
