/* A stream's header, which is XML, through Expat. */
#include "switches.h"

#if PEP_WITH_EXPAT

#include "io/formats/xdf.h"

#include "numeric.h"

#include <expat.h>
#include <stdio.h>

typedef struct {
    xdf_header *header;
    char path[256];  /* of the open elements, as "/info/name" */
    size_t unlisted; /* the innermost of them, for which it has no room */
    size_t channels; /* that have ended */
} xml_reader;

static const char CHANNEL[] = "/info/desc/channels/channel";

static void start_element(void *context, const char *name, const char **attributes) {
    (void)attributes;
    xml_reader *reader = context;
    const size_t length = strlen(reader->path);
    if (reader->unlisted || length + strlen(name) + 2 > sizeof reader->path) {
        reader->unlisted++;
    } else {
        (void)snprintf(reader->path + length, sizeof reader->path - length, "/%s", name);
    }
}

static void end_element(void *context, const char *name) {
    (void)name;
    xml_reader *reader = context;
    if (reader->unlisted) {
        reader->unlisted--;
        return;
    }
    reader->channels += !strcmp(reader->path, CHANNEL);
    *strrchr(reader->path, '/') = '\0';
}

static char *text_for(const xml_reader *reader) {
    xdf_header *header = reader->header;
    const size_t channel = min_size(reader->channels, PEP_IO_MAX_COLUMNS - 1);
    const struct {
        const char *path;
        char *text;
    } texts[] = {{"/info/name", header->name},
                 {"/info/channel_format", header->format},
                 {"/info/channel_count", header->channel_count},
                 {"/info/nominal_srate", header->rate_hz},
                 {"/info/desc/channels/channel/label", header->labels[channel]},
                 {"/info/desc/channels/channel/unit", header->units[channel]}};
    for (size_t i = 0; !reader->unlisted && i < COUNT_OF(texts); i++) {
        if (!strcmp(reader->path, texts[i].path)) {
            return texts[i].text;
        }
    }
    return NULL;
}

static void add_text(void *context, const char *more, int count) {
    char *text = text_for(context);
    if (text) {
        const size_t length = strlen(text);
        (void)snprintf(text + length, XDF_TEXT_SIZE - length, "%.*s", count, more);
    }
}

pep_status pep_xdf_read_header(byte_range xml, xdf_header *header, pep_io_error *error) {
    XML_Parser parser = XML_ParserCreate(NULL);
    if (!parser) {
        return OUT_OF_MEMORY(error);
    }
    memset(header, 0, sizeof *header);
    xml_reader reader = {.header = header};
    const uint64_t start = xml.at;
    XML_SetUserData(parser, &reader);
    XML_SetElementHandler(parser, start_element, end_element);
    XML_SetCharacterDataHandler(parser, add_text);
    pep_status status = PEP_OK;
    for (size_t size = 1; status == PEP_OK && size;) {
        char bytes[4096];
        size = pep_bytes_supply(&xml, bytes, sizeof bytes);
        if (XML_Parse(parser, bytes, (int)size, !size) != XML_STATUS_OK) {
            status = MALFORMED(error, "%s: byte %.0f: a stream's header is not XML: %s",
                               pep_bytes_name(xml.file), (double)start,
                               XML_ErrorString(XML_GetErrorCode(parser)));
        }
    }
    XML_ParserFree(parser);
    return status;
}

#endif
