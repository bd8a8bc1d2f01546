#include "formats/common/text/color_list.h"

#include "formats/common/text/text.h"
#include "lib/base/error.h"
#include <string.h>

mds_status mdsi_color_list_next(const char **list, mds_color *color, mds_error *error) {
    const char *item = *list;
    /* The commas of rgb(...) separate nothing. */
    const char *rest = item + strcspn(item, ",(");
    rest = *rest == '(' && strchr(rest, ')') ? strchr(rest, ')') : rest;
    rest += strcspn(rest, ",");
    *list = *rest ? rest + 1 : rest;
    if (!mdsi_color_parse(item, (size_t)(rest - item), color)) {
        return mdsi_fail(error, MDS_ERROR_ARGUMENT,
                         "'%.*s' is not a colour: write #rrggbb or a CSS name", (int)(rest - item),
                         item);
    }
    return MDS_OK;
}
