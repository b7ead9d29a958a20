#include "json.h"

#include "diagnostics.h"

static cJSON *without_parts(const pep_fact *fact) {
    switch (pep_fact_kind_of(fact)) {
    case PEP_FACT_NUMBER:
        return cJSON_CreateNumber(pep_fact_number(fact));
    case PEP_FACT_FLAG:
        return cJSON_CreateBool(pep_fact_number(fact) != 0);
    case PEP_FACT_TEXT:
        return cJSON_CreateString(pep_fact_text(fact));
    case PEP_FACT_LIST:
        return cJSON_CreateArray();
    case PEP_FACT_RECORD:
        return cJSON_CreateObject();
    default:
        return cJSON_CreateNull();
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): the library's records are a few levels deep */
static cJSON *json_of(const pep_fact *fact) {
    cJSON *item = without_parts(fact);
    for (const pep_fact *part = pep_fact_first(fact); part; part = pep_fact_next(part)) {
        const char *name = pep_fact_name(part);
        const bool added = name ? cJSON_AddItemToObjectCS(item, name, json_of(part))
                                : cJSON_AddItemToArray(item, json_of(part));
        require(added ? PEP_OK : PEP_ERROR_MEMORY);
    }
    return item;
}

void json_write(const pep_fact *record, FILE *stream) {
    if (record) {
        json_finish(json_of(record), stream);
    }
}

void json_finish(cJSON *root, FILE *stream) {
    char *text = cJSON_Print(root);
    require(text ? PEP_OK : PEP_ERROR_MEMORY);
    fprintf(stream, "%s\n", text ? text : "");
    cJSON_free(text);
    cJSON_Delete(root);
}
