/* Programs that were compiled when mds_style ended at stroke_width. */
#include <criterion/criterion.h>
#include <mdspline/document.h>
#include <string.h>

Test(style_size, a_copy_of_a_style_is_read_only_as_far_as_the_program_knows_it) {
    const double dashes[] = {2, 1};
    mds_style style = MDS_STYLE_INIT;
    style.stroke_width = 3;
    style.dashes = dashes;
    style.dash_count = 2;
    mds_document *document = NULL;
    cr_assert_eq(mds_document_create(MDS_UNIT_MM, &document, NULL), MDS_OK);
    cr_assert_eq(mds_document_add_shape(document, &style, NULL), MDS_OK);
    cr_assert_eq(mds_document_shape_style(document, 0)->dash_count, 2);

    /* Their `copy = *style`, with something else after it on the stack. */
    mds_style copy;
    memset(&copy, 0x41, sizeof copy);
    memcpy(&copy, mds_document_shape_style(document, 0), offsetof(mds_style, miter_limit));
    cr_assert_eq((mds_document_add_shape)(document, &copy, NULL), MDS_OK);
    const mds_style *added = mds_document_shape_style(document, 1);
    cr_assert(added->stroke_width == 3 && added->miter_limit == 0 && added->dash_count == 0);
    mds_document_free(document);
}
