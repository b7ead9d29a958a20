#include "batch_folder.h"

#include "diagnostics.h"
#include "output.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void batch_folder_spare(const char *path, const char *name) {
    char *planned = text_of("%s/%s", path, name);
    output_spare(planned);
    free(planned);
}

batch_folder batch_folder_open(const char *path) {
    char *drafts = text_of("%s/.pep-XXXXXX", path);
    int cause = 0;
    for (char *slash = strchr(drafts + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        cause = mkdir(drafts, 0777) != 0 && errno != EEXIST && !cause ? errno : cause;
        *slash = '/';
    }
    if (!mkdtemp(drafts)) {
        fail(EXIT_NO_RESULT, "cannot write in %s: %s", path, strerror(cause ? cause : errno));
    }
    return (batch_folder){path, drafts};
}

int batch_folder_publish(const batch_folder *folder, const char *name) {
    char *draft = text_of("%s/%s", folder->drafts, name);
    char *place = text_of("%s/%s", folder->path, name);
    struct stat existing;
    if (stat(place, &existing) == 0 && S_ISREG(existing.st_mode)) {
        chmod(draft, existing.st_mode & 0777U);
    }
    const int cause = rename(draft, place) == 0 ? 0 : errno;
    free(draft);
    free(place);
    return cause;
}

char *batch_folder_reword(const batch_folder *folder, const char *message) {
    const size_t kept = strlen(folder->path);
    const size_t whole = strlen(folder->drafts);
    char *text = text_of("%s", message);
    for (char *at = text; (at = strstr(at, folder->drafts)) != NULL; at += kept) {
        memmove(at + kept, at + whole, strlen(at + whole) + 1);
    }
    return text;
}

void batch_folder_close(batch_folder *folder) {
    DIR *drafts = opendir(folder->drafts);
    if (drafts) {
        for (const struct dirent *entry; (entry = readdir(drafts)) != NULL;) {
            unlinkat(dirfd(drafts), entry->d_name, 0); /* which refuses "." and ".." */
        }
        closedir(drafts);
    }
    rmdir(folder->drafts);
    free(folder->drafts);
}
