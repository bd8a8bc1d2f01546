/* Documents from text and to text. */
#include "tests/support/support.h"

#include "lib/base/error.h"

static void collect(void *context, mds_severity severity, size_t line, const char *message) {
    (void)line;
    message_log *log = context;
    const size_t length = strlen(log->text);
    mdsi_print(log->text + length, sizeof log->text - length, "%s: %s\n",
               severity == MDS_WARNING ? "warning" : "note", message);
}

mds_options logging_options(message_log *log) {
    log->text[0] = '\0';
    return (mds_options){
        .size = sizeof(mds_options), .on_message = collect, .message_context = log};
}

mds_document *read_text(const char *text, const mds_options *options) {
    mds_document *document = NULL;
    assert_ok(mds_read_memory(text, strlen(text), options, &document, &error));
    return document;
}

mds_document *read_path(const char *path, const mds_options *options) {
    mds_document *document = NULL;
    assert_ok(mds_read_file(path, options, &document, &error));
    return document;
}

char *write_text(const mds_document *document, const char *format, const mds_options *options) {
    mds_options own = options ? *options : (mds_options)MDS_OPTIONS_INIT;
    own.to = format;
    char *text = NULL;
    size_t size = 0;
    assert_ok(mds_write_memory(document, &own, &text, &size, NULL, &error));
    return text;
}
