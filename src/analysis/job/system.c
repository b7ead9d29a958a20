#include "system.h"

#include "io/os_file.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

#if defined(__unix__) || defined(__APPLE__)

#ifdef __APPLE__
#include <xlocale.h>
#endif

pep_locale pep_locale_enter(void) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return (pep_locale){plain, plain ? uselocale(plain) : NULL};
}

void pep_locale_leave(pep_locale locale) {
    if (locale.own) {
        uselocale(locale.before);
        freelocale(locale.own);
    }
}

#elif defined(_WIN32)

/* `own` is set if the thread had a locale of its own already. */
pep_locale pep_locale_enter(void) {
    if (*localeconv()->decimal_point == '.') {
        return (pep_locale){NULL, NULL};
    }
    const bool had_own =
        _configthreadlocale(_ENABLE_PER_THREAD_LOCALE) == _ENABLE_PER_THREAD_LOCALE;
    char *before = _strdup(setlocale(LC_NUMERIC, NULL));
    setlocale(LC_NUMERIC, "C");
    return (pep_locale){had_own ? before : NULL, before};
}

void pep_locale_leave(pep_locale locale) {
    if (locale.before) {
        setlocale(LC_NUMERIC, locale.before);
        _configthreadlocale(locale.own ? _ENABLE_PER_THREAD_LOCALE : _DISABLE_PER_THREAD_LOCALE);
        free(locale.before);
    }
}

#else

pep_locale pep_locale_enter(void) {
    return (pep_locale){NULL, NULL};
}

void pep_locale_leave(pep_locale locale) {
    (void)locale;
}

#endif

bool pep_is_pipe(const char *path) {
    const file_facts facts = pep_file_facts(path);
    return !strcmp(path, "-") || (facts.exists && !facts.is_regular);
}

bool pep_is_same_file(const char *one, const char *other) {
    const file_facts first = pep_file_facts(one);
    const file_facts second = pep_file_facts(other);
    return first.number ? first.device == second.device && first.number == second.number
                        : first.exists && !strcmp(one, other);
}
