/* The median of the last few values: a level that one odd beat cannot move. */
#ifndef PEP_BEAT_RECENT_H
#define PEP_BEAT_RECENT_H

/* Three odd values cannot move the median, and a lasting change moves it with its fourth. */
enum { RECENT_COUNT = 7 };

typedef struct {
    float values[RECENT_COUNT];
    float sorted[RECENT_COUNT];
    float median; /* 0 while empty */
    int count, next;
} recent;

void pep_recent_add(recent *self, float value);

#endif
