/* The recordings of a batch, from its arguments and its list: names, files and options. */
#ifndef CLI_BATCH_PLAN_H
#define CLI_BATCH_PLAN_H

#include "command.h"

typedef struct {
    char **items;
    size_t count;
} word_list;

/* The list takes `word` over. */
void words_add(word_list *list, char *word);

typedef struct {
    char *name; /* can start a file's name, and is unique in any letter case */
    bool named_by_user;
    word_list files;
    word_list options; /* for analyze, each as one word */
} batch_item;

typedef struct {
    batch_item *items;
    size_t count;
    word_list inputs; /* every file that the call or the list names */
} batch_plan;

/* `lists` hold the options that the call and the list's columns may give; null ends them. */
batch_plan batch_plan_read(const arguments *args, const option *const *lists);
void batch_plan_free(batch_plan *plan);

#endif
