/* Guesses what each of the user's files is for. The page shows the guesses, to be confirmed. */
#ifndef WEB_ANALYSE_ROLES_H
#define WEB_ANALYSE_ROLES_H

#include "pep/analysis.h"

/* Gives each file without a role one, and tells the page. Returns the likely task. */
const char *guess_roles(void);

/* The role that a file has by its content alone. */
const char *role_by_content(const char *path);

/* A job of "batch" with the request's list alone, or null without one. */
pep_job *listed_study(void);

#endif
