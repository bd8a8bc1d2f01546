#include "converters/pipeline/recognize.h"

#include "formats/common/io/foreign.h"
#include <mdspline/files.h>

/* Content decides. Failing that, the extension picks the reader, whose complaint says more than
 * ours could. */
mds_status mdsi_recognize(mdsi_input *input, const char *path, const mds_options *options,
                          const mdsi_format **format, mds_error *error) {
    if (options->from) {
        MDSI_CHECK(mdsi_format_find(options->from, format, error));
    }
    if (input->size == 0) {
        return mdsi_fail(error, MDS_ERROR_INPUT, "the file is empty");
    }
    *format = options->from ? *format : mdsi_format_sniff(input, true);
    if (*format && (*format)->binary) {
        return MDS_OK;
    }
    MDSI_CHECK(mdsi_foreign_refuse_content(input, options->from != NULL, error));
    MDSI_CHECK(mdsi_input_decode(input, error));
    *format = *format ? *format : mdsi_format_sniff(input, false);
    const bool unsure = !*format || (!options->from && (*format)->unmarked);
    const char *by_name = unsure && path ? mds_format_of_path(path, NULL) : NULL;
    *format = by_name ? mdsi_format_named(by_name) : *format;
    if (!*format && options->columns) {
        *format = mdsi_format_named("csv");
    }
    if (!*format) {
        MDSI_CHECK(mdsi_foreign_refuse_input(path, error));
        char names[MDSI_FORMAT_LIST_SIZE];
        return mdsi_fail(error, MDS_ERROR_INPUT,
                         "the content is none of %s; --from names the format",
                         mdsi_format_list(names));
    }
    return MDS_OK;
}
