/* From a call of the command to a job of pep::analysis, and from its results to files. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "args/command.h"
#include "pep/analysis.h"

/* The job of the subcommand's name, with the call's files, and those options that are settings. */
pep_job *job_from(const arguments *args);

/* Prints the job's new warnings, and ends the program if it has an error. No file that it reads
 * will be replaced. */
void job_check(pep_job *job, const arguments *args);

/* Writes what the output option of this name stands for. Nothing, if the job fails meanwhile. */
void job_write(pep_job *job, const char *option_name, FILE *stream);

/* The whole of most subcommands: runs the job, writes its outputs and prints its summary. */
void job_run(const arguments *args);

#endif
