/* The output folder of a batch. Files are written in a hidden folder inside it, and moved out when
 * they are whole; so even a task that is killed leaves nothing half written. */
#ifndef CLI_BATCH_FOLDER_H
#define CLI_BATCH_FOLDER_H

typedef struct {
    const char *path;
    char *drafts;
} batch_folder;

/* Fails if a file of this name in the folder is a protected input. */
void batch_folder_spare(const char *path, const char *name);

/* Creates the folder if need be, and its parents. */
batch_folder batch_folder_open(const char *path);

/* Gives a draft its place. Returns 0, or the errno. */
int batch_folder_publish(const batch_folder *folder, const char *name);

/* A copy of a task's `message` that names files by their final place. */
char *batch_folder_reword(const batch_folder *folder, const char *message);

/* Removes the drafts that are left. */
void batch_folder_close(batch_folder *folder);

#endif
