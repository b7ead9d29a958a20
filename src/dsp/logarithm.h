/* A logarithm of our own, so that every target gets the same bits whatever its C library. */
#ifndef PEP_DSP_LOGARITHM_H
#define PEP_DSP_LOGARITHM_H

/* The natural logarithm of a positive, finite value, to five digits. */
float pep_log(float value);

#endif
