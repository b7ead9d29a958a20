#include "args/command.h"
#include "args/manual.h"
#include "os/output.h"
#include "os/system.h"

#include <string.h>

const command *const COMMANDS[] = {&ANALYZE_COMMAND,  &BATCH_COMMAND,
                                   &PROFILE_COMMAND,  &DOPPLER_COMMAND,
                                   &SYNC_COMMAND,     &COMPARE_COMMAND,
                                   &PWV_COMMAND,      &HRV_COMMAND,
                                   &PRESSURE_COMMAND, &INFO_COMMAND,
                                   &FIR_COMMAND,      &SIMULATE_COMMAND,
                                   &RECORD_COMMAND,   NULL};

static const command *command_named(const char *name) {
    for (const command *const *each = COMMANDS; *each; each++) {
        if (!strcmp((*each)->name, name)) {
            return *each;
        }
    }
    fail(EXIT_WRONG_CALL, "there is no command '%s'; see 'pep --help'", name);
}

static bool is_help(const char *word) {
    return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static void run_command(const command *chosen, int count, char **words) {
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (is_help(words[i])) {
            help_command(chosen);
            return;
        }
    }
    arguments args = arguments_parse(chosen, count, words);
    chosen->run(&args);
    arguments_free(&args);
}

int main(int argc, char **argv) {
    system_ignore_size_limit();
    if (argc < 2) {
        help_overview(stderr);
        return EXIT_WRONG_CALL;
    }
    if (!strcmp(argv[1], "--version")) {
        printf("pep %s\n", pep_version());
    } else if (!is_help(argv[1]) && strcmp(argv[1], "help") != 0) {
        run_command(command_named(argv[1]), argc - 2, argv + 2);
    } else if (argc == 2) {
        help_overview(stdout);
    } else if (!manual_print(argv[2])) {
        help_command(command_named(argv[2]));
    }
    output_commit_all();
    return 0;
}
