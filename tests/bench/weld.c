/* weld FILE...: prints the processor seconds of welding each, without reading or writing. */
#include <mdspline/mdspline.h>
#include <stdio.h>
#include <time.h>

int main(int count, char **words) {
    const mds_options options = {.size = sizeof options,
                                 .form = MDS_FORM_KEEP,
                                 .weld = MDS_WELD_ALL,
                                 .strokes = MDS_STROKES_PAINT};
    for (int i = 1; i < count; i++) {
        mds_document *document = NULL;
        mds_document *welded = NULL;
        mds_error error;
        mds_status status = mds_read_file(words[i], &options, &document, &error);
        const clock_t start = clock();
        status = status == MDS_OK ? mds_document_convert(document, &options, &welded, NULL, &error)
                                  : status;
        printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);
        mds_document_free(document);
        mds_document_free(welded);
        if (status != MDS_OK) {
            fprintf(stderr, "%s: %s\n", words[i], error.message);
            return 1;
        }
    }
    return 0;
}
