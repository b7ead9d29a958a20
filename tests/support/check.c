#include "check.h"

void check_between(double value, double low, double high, const char *text, const char *file,
                   int line) {
    if (!(value >= low && value <= high)) {
        print_error("%s is %.10g, outside %.10g to %.10g\n", text, value, low, high);
        _fail(file, line);
    }
}

int is_unknown(double value) {
    return isnan(value) != 0;
}
