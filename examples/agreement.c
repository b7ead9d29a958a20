/* A Bland-Altman analysis of two methods that timed the same beats. The numbers are made up. */
#include <pep/agreement.h>

#include <stdio.h>

int main(void) {
    const double wearable_ms[] = {82.0, 75.0, 91.0, 68.0, 88.0, 79.0, 95.0, 72.0};
    const double reference_ms[] = {76.0, 73.0, 82.0, 65.0, 81.0, 75.0, 90.0, 64.0};
    const size_t count = sizeof wearable_ms / sizeof *wearable_ms;

    pep_agreement result;
    pep_status status = pep_bland_altman(wearable_ms, reference_ms, NULL, count, &result);
    if (status != PEP_OK) {
        fprintf(stderr, "agreement: %s\n", pep_status_string(status));
        return 1;
    }
    printf("bias: %.2f ms, 95 %% interval %.2f to %.2f\n", result.bias, result.bias_ci95.low,
           result.bias_ci95.high);
    printf("limits of agreement: %.2f to %.2f ms\n", result.lower, result.upper);
    printf("proportional bias: p = %.2f\n", result.slope_p);
    return 0;
}
