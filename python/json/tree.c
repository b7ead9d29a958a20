/* What is asked of parsed JSON. Its depth is limited by parse.c. */
#include "cjson/cJSON.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

cJSON *cJSON_CreateObject(void) {
    cJSON *object = calloc(1, sizeof *object);
    if (object) {
        object->kind = JSON_OBJECT;
    }
    return object;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
void cJSON_Delete(cJSON *item) {
    while (item) {
        cJSON *next = item->next;
        cJSON_Delete(item->child);
        free(item->string);
        free(item->valuestring);
        free(item);
        item = next;
    }
}

bool cJSON_IsNull(const cJSON *item) {
    return item && item->kind == JSON_NULL;
}

bool cJSON_IsNumber(const cJSON *item) {
    return item && item->kind == JSON_NUMBER;
}

bool cJSON_IsString(const cJSON *item) {
    return item && item->kind == JSON_TEXT;
}

bool cJSON_IsArray(const cJSON *item) {
    return item && item->kind == JSON_ARRAY;
}

bool cJSON_IsObject(const cJSON *item) {
    return item && item->kind == JSON_OBJECT;
}

double cJSON_GetNumberValue(const cJSON *item) {
    return cJSON_IsNumber(item) ? item->valuedouble : (double)NAN;
}

char *cJSON_GetStringValue(const cJSON *item) {
    return item ? item->valuestring : NULL;
}

int cJSON_GetArraySize(const cJSON *array) {
    int count = 0;
    for (const cJSON *item = array ? array->child : NULL; item; item = item->next) {
        count++;
    }
    return count;
}

cJSON *cJSON_GetArrayItem(const cJSON *array, int index) {
    cJSON *item = array && index >= 0 ? array->child : NULL;
    for (; item && index > 0; index--) {
        item = item->next;
    }
    return item;
}

static int folded(char letter, bool case_sensitive) {
    return !case_sensitive && letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static cJSON *member(const cJSON *object, const char *key, bool case_sensitive) {
    for (cJSON *item = key && cJSON_IsObject(object) ? object->child : NULL; item;
         item = item->next) {
        size_t i = 0;
        while (key[i] &&
               folded(key[i], case_sensitive) == folded(item->string[i], case_sensitive)) {
            i++;
        }
        if (!key[i] && !item->string[i]) {
            return item;
        }
    }
    return NULL;
}

cJSON *cJSON_GetObjectItem(const cJSON *object, const char *key) {
    return member(object, key, false);
}

cJSON *cJSON_GetObjectItemCaseSensitive(const cJSON *object, const char *key) {
    return member(object, key, true);
}

bool cJSON_HasObjectItem(const cJSON *object, const char *key) {
    return member(object, key, false) != NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool cJSON_Compare(const cJSON *one, const cJSON *other, bool case_sensitive) {
    bool same = one && other && one->kind == other->kind &&
                one->valuedouble == other->valuedouble &&
                (one->kind != JSON_TEXT || !strcmp(one->valuestring, other->valuestring)) &&
                cJSON_GetArraySize(one) == cJSON_GetArraySize(other);
    const cJSON *twin = same ? other->child : NULL;
    for (const cJSON *item = same ? one->child : NULL; same && item && twin;
         item = item->next, twin = twin->next) {
        same =
            cJSON_Compare(item, item->string ? member(other, item->string, case_sensitive) : twin,
                          case_sensitive);
    }
    return same;
}

/* The pointer that leads to `item`; for null, the one that ends the list. */
static cJSON **link_to(cJSON *parent, const cJSON *item) {
    cJSON **link = &parent->child;
    while (*link != item) {
        link = &(*link)->next;
    }
    return link;
}

cJSON *cJSON_DetachItemViaPointer(cJSON *parent, cJSON *item) {
    if (parent && item) {
        *link_to(parent, item) = item->next;
        item->next = NULL;
    }
    return item;
}

bool cJSON_AddItemToArray(cJSON *array, cJSON *item) {
    if (array) {
        *link_to(array, NULL) = item;
    }
    return array && item;
}
