/* Formats that we neither read nor write, known only so that a refusal can say what to do. */
#ifndef MDSI_FOREIGN_H
#define MDSI_FOREIGN_H

#include "formats/common/io/input.h"

/* Each fails with advice for such a format, and passes anything else. */

/* By the content, before it is decoded. `forced` says that the user named a format, which then
 * overrules a signature that is only words. */
mds_status mdsi_foreign_refuse_content(const mdsi_input *input, bool forced, mds_error *error);

/* By the extension of a path, or by the name of a format; `name` may be NULL. */
mds_status mdsi_foreign_refuse_input(const char *name, mds_error *error);
mds_status mdsi_foreign_refuse_output(const char *name, mds_error *error);

#endif
