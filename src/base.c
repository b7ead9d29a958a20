#include "pep/base.h"

#define QUOTED(token) #token
#define TEXT(macro) QUOTED(macro)

const char *pep_status_string(pep_status status) {
    switch (status) {
    case PEP_OK:
        return "success";
    case PEP_ERROR_ARGUMENT:
        return "an argument is null or out of range";
    case PEP_ERROR_MEMORY:
        return "not enough memory";
    case PEP_ERROR_CAPACITY:
        return "more results than there is room for";
    case PEP_ERROR_NO_RESULT:
        return "the input gives no result";
    case PEP_ERROR_STATE:
        return "the call is out of order";
    case PEP_ERROR_UNSUPPORTED:
        return "not supported by this build";
    case PEP_ERROR_FORMAT:
        return "malformed input";
    case PEP_ERROR_IO:
        return "the file cannot be read";
    case PEP_ERROR_CANCELLED:
        return "cancelled";
    }
    return "unknown status";
}

const char *pep_version(void) {
    return TEXT(PEP_VERSION_MAJOR) "." TEXT(PEP_VERSION_MINOR) "." TEXT(PEP_VERSION_PATCH);
}
