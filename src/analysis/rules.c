#include "rules.h"

const pep_rule pep_table_settings[] = {
    {"delimiter", SETTING_CHOICE, "comma|semicolon|tab|space|bar"},
    {"decimal", SETTING_CHOICE, "point|comma"},
    {0}};

const pep_rule pep_clock_settings[] = {{"fs", SETTING_POSITIVE, NULL},
                                       {"time", SETTING_TEXT, NULL},
                                       {"time-unit", SETTING_CHOICE, "s|ms|us|ns|min"},
                                       {0}};

const pep_rule pep_range_settings[] = {
    {"from", SETTING_NUMBER, NULL}, {"to", SETTING_POSITIVE, NULL}, {0}};

const pep_rule pep_channel_settings[] = {{"ecg", SETTING_TEXT, NULL},
                                         {"bcg", SETTING_TEXT, NULL},
                                         {"scg", SETTING_TEXT, NULL},
                                         {"icg", SETTING_TEXT, NULL},
                                         {"impedance", SETTING_TEXT, NULL},
                                         {"invert", SETTING_FLAG, NULL},
                                         {0}};

const pep_rule pep_method_settings[] = {{"method", SETTING_CHOICE, "tracked|classic"},
                                        {"skew", SETTING_NUMBER, NULL},
                                        {"adc-step", SETTING_POSITIVE, NULL},
                                        {0}};

const pep_rule pep_tracked_settings[] = {{"origin", SETTING_CHOICE, "r|q"},
                                         {"ensemble", SETTING_COUNT, NULL},
                                         {"max-u95", SETTING_POSITIVE, NULL},
                                         {"comb", SETTING_TEXT, NULL},
                                         {"keep-mains", SETTING_FLAG, NULL},
                                         {"profile", SETTING_FILE, NULL},
                                         {"near", SETTING_NUMBER, NULL},
                                         {"axes", SETTING_TEXT, NULL},
                                         {0}};

const pep_rule pep_classic_settings[] = {{"cutoff", SETTING_POSITIVE, NULL},
                                         {"refine", SETTING_FLAG, NULL},
                                         {"noise", SETTING_FILE, NULL},
                                         {0}};

const pep_rule pep_ppg_settings[] = {{"ppg", SETTING_TEXT, NULL}, {0}};

const pep_rule pep_pulse_settings[] = {
    {"pulse-point", SETTING_CHOICE, "tangent|bend|steepest|peak"},
    {"pulse-polarity", SETTING_CHOICE, "auto|up|down"},
    {0}};

const pep_rule pep_period_settings[] = {{"every", SETTING_POSITIVE, NULL},
                                        {"epochs", SETTING_FILE, NULL},
                                        {"events", SETTING_TEXT, NULL},
                                        {0}};

const pep_rule pep_measure_settings[] = {{"baseline", SETTING_TEXT, NULL},
                                         {"corrections", SETTING_FILE, NULL},
                                         {"z0", SETTING_TEXT, NULL},
                                         {"distance", SETTING_POSITIVE, NULL},
                                         {"height", SETTING_POSITIVE, NULL},
                                         {"resistivity", SETTING_POSITIVE, NULL},
                                         {0}};

const pep_rule pep_echo_settings[] = {{"pairs", SETTING_FILE, NULL}, {0}};
