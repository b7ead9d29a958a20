#include "switches.h"

#if PEP_WITH_MATIO

#include "io/formats/mat_library.h"

#include "io/message.h"

#include <dlfcn.h>
#include <string.h>

static bool find(void *loaded, const char *name, void *function_at) {
    void *address = dlsym(loaded, name);
    memcpy(function_at, &address, sizeof address); /* C has no cast from it to a function */
    return address != NULL;
}

/* The assignment is never run, but has the compiler hold our type to that in matio.h. */
#define FIND(member, name)                                                                         \
    ((void)sizeof((library->member = (name)) != NULL), find(loaded, #name, &library->member))

/* It is never unloaded, as HDF5 leaves handlers for the end of each thread. */
pep_status pep_mat_library_load(mat_library *library, const char *path, pep_io_error *error) {
    void *loaded = dlopen(PEP_MATIO_SONAME, RTLD_LAZY | RTLD_LOCAL);
    if (loaded && FIND(set_log, Mat_LogInitFunc) && FIND(open, Mat_Open) &&
        FIND(close, Mat_Close) && FIND(version, Mat_GetVersion) &&
        FIND(next_outline, Mat_VarReadNextInfo) && FIND(read_whole, Mat_VarRead) &&
        FIND(read_slab, Mat_VarReadData) && FIND(read_row, Mat_VarReadDataLinear) &&
        FIND(cell, Mat_VarGetCell) && FIND(discard, Mat_VarFree)) {
        return PEP_OK;
    }
    const char *cause = dlerror();
    return FAIL(PEP_ERROR_UNSUPPORTED, error, "%s: install libmatio to read MATLAB files (%s)",
                path, cause ? cause : PEP_MATIO_SONAME);
}

#endif
