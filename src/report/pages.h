/* The page of each task. Each writes the whole of it, from the task's result. */
#ifndef PEP_REPORT_PAGES_H
#define PEP_REPORT_PAGES_H

#include "page.h"

typedef void pep_page_writer(pep_text *html, const void *result);

pep_page_writer pep_page_of_recording, pep_page_of_agreement, pep_page_of_doppler, pep_page_of_hrv,
    pep_page_of_pressure, pep_page_of_study, pep_page_of_velocity;

/* This one is written from the record "review". */
pep_page_writer pep_page_of_review;

#endif
