#include "cases.h"

enum { MOST_MESSAGES = 40 };

static char name[CASE_NAME_SIZE];
static int unmet_expectations;

char *case_name(void) {
    return name;
}

void case_expect(double value, double low, double high, const char *text) {
    if (!(value >= low && value <= high) && unmet_expectations++ < MOST_MESSAGES) {
        print_error("%s%s%s is %.6g, outside %.6g to %.6g\n", name, name[0] ? ": " : "", text,
                    value, low, high);
    }
}

void cases_begin(void) {
    name[0] = '\0';
    unmet_expectations = 0;
}

void cases_end(void) {
    assert_int_equal(unmet_expectations, 0);
}
