#include "cjson/cJSON.h"
#include "exports.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

cJSON *json_add(cJSON *parent, char *key, char *text, double number, bool is_object) {
    cJSON *item = malloc(sizeof *item);
    if (!item) {
        free(key);
        free(text);
        return NULL;
    }
    *item = (cJSON){.key = key, .text = text, .number = number, .is_object = is_object};
    if (parent) {
        *(parent->last_child ? &parent->last_child->next : &parent->child) = item;
        parent->last_child = item;
    }
    return item;
}

cJSON *cJSON_ParseWithLength(const char *text, size_t length) {
    return page_parse_json(text, length);
}

void cJSON_Delete(cJSON *root) {
    while (root) {
        if (root->child) { /* the children join the queue, ahead of the siblings */
            root->last_child->next = root->next;
        }
        cJSON *next = root->child ? root->child : root->next;
        free(root->key);
        free(root->text);
        free(root);
        root = next;
    }
}

static const cJSON *first_child(const cJSON *item) {
    return item ? item->child : NULL;
}

bool cJSON_IsObject(const cJSON *item) {
    return item && item->is_object;
}

int cJSON_GetArraySize(const cJSON *array) {
    int size = 0;
    for (const cJSON *item = first_child(array); item; item = item->next) {
        size++;
    }
    return size;
}

const cJSON *cJSON_GetArrayItem(const cJSON *array, int index) {
    const cJSON *item = index < 0 ? NULL : first_child(array);
    for (; item && index > 0; index--) {
        item = item->next;
    }
    return item;
}

const cJSON *cJSON_GetObjectItem(const cJSON *object, const char *key) {
    const cJSON *item = cJSON_IsObject(object) ? object->child : NULL;
    while (item && strcasecmp(item->key, key) != 0) {
        item = item->next;
    }
    return item;
}

const char *cJSON_GetStringValue(const cJSON *item) {
    return item ? item->text : NULL;
}

double cJSON_GetNumberValue(const cJSON *item) {
    return item ? item->number : (double)NAN;
}
