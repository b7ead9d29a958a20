#include "io/os_file.h"

#ifdef _WIN32

#include "io/path.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <wchar.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef struct {
    wchar_t text[PATH_BYTES + 8]; /* with room for the longest prefix */
} wide_path;

static bool starts_with(const wchar_t *text, const wchar_t *start) {
    return !wcsncmp(text, start, wcslen(start));
}

/* What is not UTF-8 is taken to be in the system's code page, as main()'s arguments are. A path of
 * MAX_PATH characters or more opens only in full, and behind a prefix. */
static bool widen(const char *path, wide_path *wide) {
    wchar_t given[PATH_BYTES];
    wchar_t full[PATH_BYTES];
    const bool fits =
        MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, given, PATH_BYTES) ||
        MultiByteToWideChar(CP_ACP, 0, path, -1, given, PATH_BYTES);
    const DWORD length = fits ? GetFullPathNameW(given, PATH_BYTES, full, NULL) : PATH_BYTES;
    if (!length || length >= PATH_BYTES) {
        errno = length ? ENAMETOOLONG : ENOENT;
        return false;
    }
    if (length < MAX_PATH || starts_with(full, L"\\\\?\\")) {
        wcscpy(wide->text, full);
    } else if (starts_with(full, L"\\\\")) {
        wcscat(wcscpy(wide->text, L"\\\\?\\UNC"), full + 1);
    } else {
        wcscat(wcscpy(wide->text, L"\\\\?\\"), full);
    }
    return true;
}

static void set_errno(void) {
    const DWORD error = GetLastError();
    errno = error == ERROR_ACCESS_DENIED || error == ERROR_SHARING_VIOLATION ? EACCES : ENOENT;
}

static uint64_t of_halves(DWORD high, DWORD low) {
    return (uint64_t)high << 32 | low;
}

file_facts pep_file_facts(const char *path) {
    wide_path wide;
    if (!widen(path, &wide)) {
        return (file_facts){0};
    }
    if (starts_with(wide.text, L"\\\\.\\")) { /* opening a pipe to ask would use it up */
        return (file_facts){.exists = true};
    }
    const HANDLE file =
        CreateFileW(wide.text, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                    OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) {
        set_errno();
        return (file_facts){0};
    }
    file_facts facts = {.exists = true};
    BY_HANDLE_FILE_INFORMATION about;
    if (GetFileType(file) == FILE_TYPE_DISK && GetFileInformationByHandle(file, &about)) {
        facts.is_regular = !(about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
        facts.size = of_halves(about.nFileSizeHigh, about.nFileSizeLow);
        facts.device = about.dwVolumeSerialNumber;
        facts.number = of_halves(about.nFileIndexHigh, about.nFileIndexLow);
    }
    CloseHandle(file);
    return facts;
}

FILE *pep_file_open(const char *path) {
    wide_path wide;
    FILE *file = widen(path, &wide) ? _wfopen(wide.text, L"rb") : NULL;
    if (!file && errno == EACCES) { /* which is also said of a folder */
        const file_facts facts = pep_file_facts(path);
        errno = facts.exists && !facts.is_regular ? EISDIR : EACCES;
    }
    return file;
}

FILE *pep_standard_input(void) {
    (void)_setmode(_fileno(stdin), _O_BINARY);
    return stdin;
}

/* tmpfile() would write to the root of the drive, which few users may. */
FILE *pep_scratch_file(void) {
    wchar_t usual[MAX_PATH + 1] = L".";
    wchar_t path[MAX_PATH];
    const wchar_t *chosen = _wgetenv(L"TMPDIR");
    GetTempPathW(MAX_PATH + 1, usual);
    if (!GetTempFileNameW(chosen && *chosen ? chosen : usual, L"pep", 0, path)) {
        set_errno();
        return NULL;
    }
    FILE *file = _wfopen(path, L"w+bTD"); /* kept in the cache, and deleted when it is closed */
    if (!file) {
        DeleteFileW(path);
    }
    return file;
}

bool pep_seek(FILE *file, uint64_t offset) {
    return _fseeki64(file, (int64_t)offset, SEEK_SET) == 0;
}

#endif
