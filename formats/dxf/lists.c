#include "formats/dxf/lists.h"

#include "lib/base/memory.h"
#include <stdlib.h>

mds_status mdsi_dxf_reals_add(mdsi_dxf_reals *list, double value, mds_error *error) {
    if (!MDSI_RESERVE(list->items, list->capacity, list->count + 1)) {
        return mdsi_no_memory(error);
    }
    list->items[list->count++] = value;
    return MDS_OK;
}

void mdsi_dxf_points_start(mdsi_dxf_points *list) {
    list->count = list->given[0] = list->given[1] = list->thirds.count = 0;
    list->third_leads = false;
}

mds_status mdsi_dxf_points_add(mdsi_dxf_points *list, mdsi_vec point, mds_error *error) {
    if (!MDSI_RESERVE(list->items, list->capacity, list->count + 1)) {
        return mdsi_no_memory(error);
    }
    list->items[list->count++] = point;
    return MDS_OK;
}

mds_status mdsi_dxf_points_take(mdsi_dxf_points *list, mdsi_dxf_record *record, size_t axis,
                                mdsi_reader *reader) {
    const double value = mdsi_dxf_current(record, 0);
    if (axis == 2) {
        if (list->count == 0) {
            list->third_leads = true;
        } else {
            list->items[list->current].z = value;
        }
        return mdsi_dxf_reals_add(&list->thirds, value, reader->error);
    }
    list->current = list->given[axis]++;
    if (list->current == list->count) {
        MDSI_CHECK(mdsi_reader_afford(reader, (double)list->count + 1, record->line));
        MDSI_CHECK(mdsi_dxf_points_add(list, (mdsi_vec){0, 0, 0}, reader->error));
    }
    if (axis == 0) {
        list->items[list->current].x = value;
    } else {
        list->items[list->current].y = value;
    }
    return MDS_OK;
}

mds_status mdsi_dxf_points_settle(mdsi_dxf_points *list, const mdsi_dxf_record *record,
                                  mdsi_reader *reader) {
    if (list->given[0] != list->given[1]) {
        char type[MDSI_DXF_QUOTE_SIZE];
        return mdsi_reader_fail(reader, record->line, "%s has %zu x but %zu y coordinates",
                                mdsi_dxf_quote(record->type, type), list->given[0], list->given[1]);
    }
    const bool complete = list->thirds.count == list->count;
    for (size_t i = list->count; (complete || list->third_leads) && i-- > 0;) {
        list->items[i].z = complete || i == 0 ? list->thirds.items[i] : list->items[i - 1].z;
    }
    return MDS_OK;
}

void mdsi_dxf_points_free(mdsi_dxf_points *list) {
    free(list->items);
    free(list->thirds.items);
}
