#include "system.h"

#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#if defined(__unix__) || defined(__APPLE__)

#include <sys/stat.h>
#include <unistd.h>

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

FILE *pep_scratch_file(void) {
    const char *folder = getenv("TMPDIR");
    char path[FILENAME_MAX];
    snprintf(path, sizeof path, "%s/pep-XXXXXX", folder && *folder ? folder : "/tmp");
    const int descriptor = mkstemp(path);
    if (descriptor < 0) {
        return NULL;
    }
    unlink(path);
    FILE *file = fdopen(descriptor, "w+b");
    if (!file) {
        close(descriptor);
    }
    return file;
}

bool pep_seek(FILE *file, uint64_t offset) {
    return fseeko(file, (off_t)offset, SEEK_SET) == 0;
}

bool pep_is_pipe(const char *path) {
    struct stat about;
    return !strcmp(path, "-") || (stat(path, &about) == 0 && !S_ISREG(about.st_mode));
}

bool pep_is_same_file(const char *one, const char *other) {
    struct stat first;
    struct stat second;
    return !stat(one, &first) && !stat(other, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

#else

#ifdef _WIN32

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

bool pep_seek(FILE *file, uint64_t offset) {
    return _fseeki64(file, (int64_t)offset, SEEK_SET) == 0;
}

#else

pep_locale pep_locale_enter(void) {
    return (pep_locale){NULL, NULL};
}

void pep_locale_leave(pep_locale locale) {
    (void)locale;
}

bool pep_seek(FILE *file, uint64_t offset) {
    return offset <= LONG_MAX && fseek(file, (long)offset, SEEK_SET) == 0;
}

#endif

FILE *pep_scratch_file(void) {
#if HAS_SCRATCH_FILES
    return tmpfile();
#else
    return NULL;
#endif
}

bool pep_is_pipe(const char *path) {
    return !strcmp(path, "-");
}

bool pep_is_same_file(const char *one, const char *other) {
    return !strcmp(one, other);
}

#endif
