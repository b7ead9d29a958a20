#include "record.h"

#include "analysis/recording/channels.h"

#include <string.h>

const pep_stored_format pep_profile_format = {"profile", "pep profile", "pep profile", 1, 0};

static const char DIGITS[] = "0123456789abcdef";

bool pep_profile_adopt(pep_profile *profile) {
    if (pep_profile_describe(profile->bytes, profile->size, &profile->info) != PEP_OK) {
        profile->size = 0;
    }
    return profile->size > 0;
}

const char *pep_profile_from_digits(pep_profile *profile, const char *digits) {
    const size_t length = digits ? strlen(digits) : 0;
    if (!length || length % 2 || length / 2 > sizeof profile->bytes ||
        digits[strspn(digits, DIGITS)]) {
        return "its bytes are missing, or are not pairs of hexadecimal digits";
    }
    profile->size = length / 2;
    for (size_t i = 0; i < profile->size; i++) {
        profile->bytes[i] = (uint8_t)(16 * (strchr(DIGITS, digits[2 * i]) - DIGITS) +
                                      (strchr(DIGITS, digits[2 * i + 1]) - DIGITS));
    }
    const char *problem = pep_profile_problem(profile->bytes, profile->size);
    pep_profile_adopt(profile);
    return problem;
}

void pep_profile_put(const pep_profile *profile, pep_fact *record) {
    const pep_profile_info *info = &profile->info;
    pep_put_text(record, "sensor", pep_sensor_setting(info->sensor));
    pep_put_flag(record, "overruled", info->overruled);
    pep_put_number(record, "valve_offset_ms", (double)info->valve_offset_ms);
    pep_put_number(record, "valve_u95_ms", (double)info->valve_u95_ms);
    pep_fact *templates = pep_put_list(record, "templates");
    pep_template each;
    for (size_t i = 0; pep_profile_template(profile->bytes, profile->size, i, &each) == PEP_OK;
         i++) {
        pep_fact *about = pep_put_record(templates, NULL);
        pep_put_number(about, "heart_rate_bpm", 60000 / (double)each.rr_ms);
        pep_put_number(about, "landmark_ms", (double)each.landmark_ms);
        pep_put_number(about, "rival_ms", (double)each.rival_ms);
    }
    char digits[2 * PEP_PROFILE_MAX_BYTES + 1] = "";
    for (size_t i = 0; i < profile->size; i++) {
        digits[2 * i] = DIGITS[profile->bytes[i] / 16];
        digits[2 * i + 1] = DIGITS[profile->bytes[i] % 16];
    }
    pep_put_text(record, "bytes", digits);
}
