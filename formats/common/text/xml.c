/* The SAX2 layer over libxml2.
 *
 * Attributes and text above 10 MB need XML_PARSE_HUGE. In libxml2 2.9.14 that option also turns off
 * xmlParserEntityCheck, the only guard against entities that multiply; later releases have a guard
 * that refuses ordinary drawings. So entities are kept here, and each use is charged to a budget.
 */
#include "formats/common/text/xml.h"

#include "formats/common/io/parallel.h"
#include "formats/common/text/text.h"
#include "formats/common/text/xml_limits.h"
#include "formats/common/text/xml_releases.h"
#include "lib/base/memory.h"

#include <libxml/SAX2.h>
#include <libxml/entities.h>
#include <libxml/parser.h>
#include <stdlib.h>

/* Entities and default attributes may add this much, and so many times the input's size. */
#define EXPANSION_BASE ((size_t)16 << 20)
#define EXPANSION_FACTOR 8
/* What a reference costs besides its text, so that empty entities cannot multiply for free. */
#define REFERENCE_COST 32
/* libxml2 searches the namespaces in scope for every name. */
#define MAX_NAMESPACES 4000
/* It compares the attributes that the DTD supplies with each other, on every element. */
#define MAX_DEFAULTS 100
/* Its dictionary stops growing, and gets slower with every name. */
#define MAX_NAMES 50000
/* Its arrays have this many pointers an attribute: name, prefix, URI, value, value's end. */
#define FIELDS 5
#define LOOK_AHEAD 512
#define PUSH_BYTES 16384
#define PROGRESS_BYTES ((size_t)1 << 20)

#define TOO_MUCH_EXPANSION \
    "XML entities expand past the limit of 16 MiB plus 8 times the file's size"
#define TOO_MANY_ATTRIBUTES "an element has more attributes than the limit of 2000"
#define TOO_DEEP "XML entities form a cycle, or nest past the limit of 32"

typedef struct parse {
    mdsi_reader *reader;
    const mdsi_xml_handler *handler;
    void *context;
    xmlParserCtxt *parser;
    xmlDoc *entities;
    mdsi_names external; /* the entities that stand for other files */
    bool warned;
    bool declared; /* the DTD has ended, so every entity is known */
    size_t offset; /* of the next byte for the parser */
    size_t end;
    size_t next_progress;
    size_t skipped_lines;
    size_t event_line; /* where the last event ended, and so where the next begins */
    size_t depth;
    int namespaces[MDSI_MAX_NESTING + 1]; /* in scope, above each depth */
    size_t budget;
    size_t default_count;
    mds_status status;
    mdsi_xml_attribute *attributes;
    size_t attribute_capacity;
    char *values;
    size_t value_capacity;
} parse;

static const char *text_of(const xmlChar *text) {
    return text ? (const char *)text : "";
}

/* Inside an entity, this is the line of the reference. */
static size_t current_line(const parse *p) {
    const int line = p->parser ? outermost_line(p->parser) : 1;
    return (size_t)(line > 0 ? line : 1) + p->skipped_lines;
}

static size_t take_event_line(parse *p) {
    const size_t line = p->event_line;
    p->event_line = current_line(p);
    return line;
}

static void fail_limit(parse *p, const char *message) {
    p->status = mdsi_fail_at(p->reader->error, MDS_ERROR_LIMIT, current_line(p), "%s", message);
}

static bool charge(parse *p, size_t bytes) {
    if (bytes + REFERENCE_COST > p->budget) {
        fail_limit(p, TOO_MUCH_EXPANSION);
        return false;
    }
    p->budget -= bytes + REFERENCE_COST;
    return true;
}

/* libxml2 takes its slow path, and starts again, on an attribute that it holds only part of. So a
 * block ends before a tag, if that leaves the parser the few hundred bytes that it looks ahead. */
static size_t whole_tags(const char *bytes, size_t count) {
    const char *last = NULL;
    for (const char *c = bytes + LOOK_AHEAD; c < bytes + count; c = last + 1) {
        c = memchr(c, '<', (size_t)(bytes + count - c));
        if (!c) {
            break;
        }
        last = c;
    }
    return last ? (size_t)(last - bytes) : count;
}

static bool may_go_on(parse *p) {
    if (p->status == MDS_OK && p->parser && xmlDictSize(dictionary_of(p->parser)) > MAX_NAMES) {
        fail_limit(p, "the XML has more different names than the limit of 50000");
    }
    if (p->status == MDS_OK && p->offset >= p->next_progress) {
        const double done = (double)p->offset / (double)(p->end + 1);
        p->status = mdsi_progress(p->reader->options, "reading", done, p->reader->error);
        p->next_progress = p->offset + PROGRESS_BYTES;
    }
    return p->status == MDS_OK;
}

/* After a failure the input just ends. Unlike xmlStopParser, that is safe inside an entity. */
static int on_read(void *context, char *buffer, int size) {
    parse *p = context;
    if (!may_go_on(p)) {
        return 0;
    }
    const size_t left = p->end - p->offset;
    const char *bytes = p->reader->input->bytes + p->offset;
    const size_t count = left <= (size_t)size ? left : whole_tags(bytes, (size_t)size);
    memcpy(buffer, bytes, count);
    p->offset += count;
    return (int)count;
}

/* Reading takes 4 kB at a time, so longer tags still take the slow path. Pushing has no such bound.
 * Returns whether the text is well formed. */
static bool push_all(parse *p) {
    const char *bytes = p->reader->input->bytes;
    bool ok = true;
    for (bool last = false; ok && !last && may_go_on(p);) {
        const size_t start = p->offset;
        const char *tag =
            p->end - start > PUSH_BYTES ? strchr(bytes + start + PUSH_BYTES, '<') : NULL;
        last = !tag;
        p->offset = last ? p->end : (size_t)(tag - bytes);
        ok = xmlParseChunk(p->parser, bytes + start, (int)(p->offset - start), last) == 0;
    }
    return ok;
}

static void warn_of_entity(parse *p, const char *name, const char *cause) {
    if (!p->warned) {
        mdsi_warn(p->reader->messages, current_line(p), "left out the entity '%s', which %s", name,
                  cause);
    }
    p->warned = true;
}

/* Errors that are not fatal, such as an undeclared prefix, leave the document readable. */
static void on_error(void *context, error_pointer error) {
    parse *p = context;
    if (p->status != MDS_OK) {
        return;
    }
    if (error->code == XML_ERR_NO_MEMORY || !error->message) {
        p->status = mdsi_no_memory(p->reader->error);
    } else if (strstr(error->message, "amplification")) {
        fail_limit(p, TOO_MUCH_EXPANSION);
    } else if (error->code == XML_ERR_ENTITY_LOOP) {
        fail_limit(p, TOO_DEEP);
    } else if (error->code == XML_ERR_DOCUMENT_END && p->depth > 0) {
        p->status = mdsi_reader_fail(p->reader, current_line(p),
                                     "malformed XML: the file ends inside an element");
    } else if (error->level == XML_ERR_FATAL) {
        p->status = mdsi_reader_fail(p->reader, current_line(p), "malformed XML: %.*s",
                                     (int)strcspn(error->message, "\n"), error->message);
    } else if (error->code == XML_WAR_UNDECLARED_ENTITY && error->str1) {
        warn_of_entity(p, error->str1, "the file does not declare");
    }
}

/* An external entity is declared as an empty internal one, so there is nothing to load. */
static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content) {
    parse *p = context;
    const bool parameter =
        type == XML_INTERNAL_PARAMETER_ENTITY || type == XML_EXTERNAL_PARAMETER_ENTITY;
    const bool external = public_id || system_id || !content;
    if (p->status != MDS_OK || (parameter ? xmlGetParameterEntity(p->entities, name)
                                          : xmlGetDocEntity(p->entities, name))) {
        return;
    }
    const int kind = parameter ? XML_INTERNAL_PARAMETER_ENTITY : XML_INTERNAL_GENERAL_ENTITY;
    const xmlChar *text = external ? (const xmlChar *)"" : content;
    const xmlEntity *entity = xmlAddDocEntity(p->entities, name, kind, NULL, NULL, text);
    if (!entity || !entity->name || !entity->content ||
        (external && !parameter &&
         mdsi_names_add(&p->external, text_of(name), strlen(text_of(name))) == MDSI_NOT_FOUND)) {
        p->status = mdsi_no_memory(p->reader->error);
    } else if (mdsi_xml_find_crowded_tag(text_of(text))) {
        fail_limit(p, TOO_MANY_ATTRIBUTES);
    }
}

static void on_attribute_declaration(void *context, const xmlChar *element, const xmlChar *name,
                                     int type, int presence, const xmlChar *value,
                                     xmlEnumeration *choices) {
    (void)element;
    (void)name;
    (void)type;
    (void)presence;
    parse *p = context;
    xmlFreeEnumeration(choices);
    if (p->status == MDS_OK && value && ++p->default_count > MAX_DEFAULTS) {
        fail_limit(p, "the DTD gives more default attributes than the limit of 100");
    }
}

/* Called at the end of any DTD. Nothing is loaded. */
static void on_external_subset(void *context, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id) {
    (void)name;
    (void)public_id;
    (void)system_id;
    ((parse *)context)->declared = true;
}

static xmlEntity *charged(parse *p, xmlEntity *entity) {
    return p->status == MDS_OK && entity && charge(p, (size_t)entity->length) ? entity : NULL;
}

static xmlEntity *on_reference(void *context, const xmlChar *name) {
    parse *p = context;
    if (mdsi_names_find(&p->external, text_of(name), strlen(text_of(name))) != MDSI_NOT_FOUND) {
        warn_of_entity(p, text_of(name), "is in another file");
    }
    xmlEntity *entity = xmlGetDocEntity(p->entities, name);
    if (p->status == MDS_OK && p->declared && entity &&
        mdsi_xml_entity_is_too_deep(p->entities, entity)) {
        fail_limit(p, TOO_DEEP);
    }
    return charged(p, entity);
}

static xmlEntity *on_parameter_reference(void *context, const xmlChar *name) {
    parse *p = context;
    return charged(p, xmlGetParameterEntity(p->entities, name));
}

/* A value is followed by its quote, unless libxml2 has made a string of it, as of every long one.
 */
static bool is_terminated(const xmlChar **fields) {
    return *fields[4] == '\0';
}

/* The last `defaulted` attributes come from the DTD, and multiply as entities do. */
static mds_status copy_attributes(parse *p, const xmlChar **fields, size_t count,
                                  size_t defaulted) {
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t length = (size_t)(fields[FIELDS * i + 4] - fields[FIELDS * i + 3]);
        if (i >= count - defaulted && !charge(p, length)) {
            return p->status;
        }
        total += is_terminated(fields + FIELDS * i) ? 0 : length + 1;
    }
    if (!MDSI_RESERVE(p->attributes, p->attribute_capacity, count) ||
        !MDSI_RESERVE(p->values, p->value_capacity, total)) {
        return mdsi_no_memory(p->reader->error);
    }
    char *value = p->values;
    for (size_t i = 0; i < count; i++, fields += FIELDS) {
        const size_t length = (size_t)(fields[4] - fields[3]);
        p->attributes[i] = (mdsi_xml_attribute){text_of(fields[0]), text_of(fields[1]),
                                                text_of(fields[2]), text_of(fields[3]), length};
        if (!is_terminated(fields)) {
            p->attributes[i].value = memcpy(value, fields[3], length);
            value[length] = '\0';
            value += length + 1;
        }
    }
    return MDS_OK;
}

static void count_namespaces(parse *p, int declared) {
    p->namespaces[p->depth + 1] = p->namespaces[p->depth] + declared;
    if (p->namespaces[p->depth + 1] > MAX_NAMESPACES) {
        fail_limit(p, "more XML namespaces are in scope than the limit of 4000");
    }
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                     const xmlChar **fields) {
    (void)namespaces;
    parse *p = context;
    const size_t begin = take_event_line(p);
    const size_t line = p->depth > 0 ? begin : p->event_line;
    if (p->status == MDS_OK) {
        p->status = mdsi_reader_nest(p->reader, p->depth + 1, "elements", line);
    }
    if (p->status == MDS_OK) {
        count_namespaces(p, namespace_count);
    }
    if (p->status == MDS_OK) {
        p->status = copy_attributes(p, fields, (size_t)count, (size_t)defaulted);
    }
    if (p->status == MDS_OK && p->handler->start) {
        const mdsi_xml_element element = {text_of(name), text_of(prefix), text_of(uri),
                                          p->attributes, (size_t)count,   line,
                                          p->depth};
        p->status = p->handler->start(p->context, &element);
    }
    p->depth++;
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)name;
    (void)prefix;
    (void)uri;
    parse *p = context;
    p->depth--;
    p->event_line = current_line(p);
    if (p->status == MDS_OK && p->handler->end) {
        p->status = p->handler->end(p->context, p->event_line);
    }
}

static void on_text(void *context, const xmlChar *text, int length) {
    parse *p = context;
    const size_t line = take_event_line(p);
    if (p->status == MDS_OK && p->handler->text) {
        p->status = p->handler->text(p->context, text_of(text), (size_t)length, line);
    }
}

static void on_comment(void *context, const xmlChar *text) {
    (void)text;
    take_event_line(context);
}

/* The encoding that the XML declaration names, or "" if the bytes must decide. A declaration that
 * can be read as ASCII is not in UTF-16 or UTF-32, whatever it says. */
static void declared_encoding(const char *text, char name[64]) {
    char declaration[256] = "";
    if (strncmp(text, "<?xml", 5) == 0) {
        const size_t length = strcspn(text, ">");
        memcpy(declaration, text, length < sizeof declaration ? length : sizeof declaration - 1);
    }
    const char *value = strstr(declaration, "encoding");
    value = value ? value + 8 + strspn(value + 8, " \t\r\n=\"'") : "";
    size_t length = strcspn(value, "\"'/");
    if (length >= 64 ||
        (length > 3 && (mdsi_text_is(value, 3, "utf") || mdsi_text_is(value, 3, "ucs")))) {
        length = 0;
    }
    memcpy(name, value, length);
    name[length] = '\0';
}

/* The declaration has done its work once the text is UTF-8, and the parser is spared its faults:
 * blank lines before it, or a version such as "1". */
static size_t declaration_end(const char *bytes) {
    const char *text = bytes + strspn(bytes, " \t\r\n");
    if (strncmp(text, "<?xml", 5) == 0 && strspn(text + 5, " \t\r\n") > 0) {
        const char *close = text + strcspn(text, ">");
        text = *close && close[-1] == '?' ? close + 1 : text;
    }
    return (size_t)(text - bytes);
}

static mds_status make_utf8(mdsi_reader *reader) {
    mdsi_input *input = reader->input;
    char encoding[64];
    declared_encoding(input->bytes + strspn(input->bytes, " \t\r\n"), encoding);
    if (!input->unicode && (*encoding || !mdsi_utf8_is_valid(input->bytes, input->size))) {
        if (*encoding && !mdsi_encoding_is_known(encoding) &&
            !mdsi_utf8_is_valid(input->bytes, input->size)) {
            mdsi_warn(reader->messages, 1,
                      "this system's iconv lacks the encoding '%s': text was read as Windows-1252",
                      encoding);
        }
        size_t size = 0;
        char *text =
            mdsi_text_to_utf8(input->bytes, input->size, *encoding ? encoding : NULL, &size);
        char *padded = text ? realloc(text, size + MDSI_INPUT_PADDING) : NULL;
        if (!padded) {
            free(text);
            return mdsi_no_memory(reader->error);
        }
        memset(padded + size, 0, MDSI_INPUT_PADDING);
        free(input->bytes);
        input->bytes = padded;
        input->size = size;
    }
    input->unicode = true;
    return MDS_OK;
}

static mds_status run(parse *p) {
    xmlSAXHandler sax = {.initialized = XML_SAX2_MAGIC,
                         .startElementNs = on_start,
                         .endElementNs = on_end,
                         .characters = on_text,
                         .ignorableWhitespace = on_text,
                         .cdataBlock = on_text,
                         .comment = on_comment,
                         .entityDecl = on_entity,
                         .externalSubset = on_external_subset,
                         .attributeDecl = on_attribute_declaration,
                         .getEntity = on_reference,
                         .getParameterEntity = on_parameter_reference,
                         .serror = on_error};
    p->entities = xmlNewDoc(NULL);
    if (!p->entities || !xmlCreateIntSubset(p->entities, NULL, NULL, NULL)) {
        return mdsi_no_memory(p->reader->error);
    }
    /* A DTD that is pushed is parsed in one go, past every limit. Its declarations follow a '['. */
    const bool pushes =
        p->end > PUSH_BYTES && p->end <= INT_MAX && !strchr(p->reader->input->bytes, '[');
    p->parser = pushes ? xmlCreatePushParserCtxt(&sax, p, NULL, 0, NULL)
                       : xmlCreateIOParserCtxt(&sax, p, on_read, NULL, p, XML_CHAR_ENCODING_NONE);
    if (!p->parser) {
        return mdsi_no_memory(p->reader->error);
    }
    xmlCtxtUseOptions(p->parser,
                      XML_PARSE_HUGE | XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
    allow_expansion(p->parser, p->budget);
    if (!(pushes ? push_all(p) : xmlParseDocument(p->parser) == 0) && p->status == MDS_OK) {
        return mdsi_reader_fail(p->reader, current_line(p), "malformed XML");
    }
    return p->status;
}

mds_status mdsi_xml_parse(mdsi_reader *reader, const mdsi_xml_handler *handler, void *context) {
    MDSI_CHECK(make_utf8(reader));
    const char *crowded = mdsi_xml_find_crowded_tag(reader->input->bytes);
    if (crowded) {
        return mdsi_fail_at(reader->error, MDS_ERROR_LIMIT, mdsi_input_line(reader->input, crowded),
                            TOO_MANY_ATTRIBUTES);
    }
    parse p = {.reader = reader, .handler = handler, .context = context};
    /* Some programs pad a file with NULs, which only older releases of libxml2 take for its end. */
    p.end = strlen(reader->input->bytes);
    p.budget = EXPANSION_BASE + EXPANSION_FACTOR * reader->input->size;
    p.offset = declaration_end(reader->input->bytes);
    p.skipped_lines = mdsi_input_line(reader->input, reader->input->bytes + p.offset) - 1;

    mdsi_lock_libraries();
    xmlInitParser();
    mdsi_unlock_libraries();
    /* An error that belongs to no parser goes to this thread's handler, which by default prints. */
    const xmlStructuredErrorFunc old_handler = xmlStructuredError;
    void *old_context = xmlStructuredErrorContext;
    xmlSetStructuredErrorFunc(&p, on_error);
    const mds_status status = run(&p);
    if (p.parser) {
        xmlFreeDoc(take_document(p.parser));
        xmlFreeParserCtxt(p.parser);
    }
    xmlFreeDoc(p.entities);
    xmlResetLastError();
    xmlSetStructuredErrorFunc(old_context, old_handler);
    mdsi_names_free(&p.external);
    free(p.attributes);
    free(p.values);
    return status;
}

const char *mdsi_xml_value(const mdsi_xml_element *element, const char *name) {
    for (size_t i = 0; i < element->attribute_count; i++) {
        const mdsi_xml_attribute *attribute = &element->attributes[i];
        if (!*attribute->prefix && strcmp(attribute->name, name) == 0) {
            return attribute->value;
        }
    }
    return NULL;
}
