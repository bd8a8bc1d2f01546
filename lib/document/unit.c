#include "lib/base/memory.h"

#include "lib/document/document.h"
#include <string.h>

/* Each unit is a whole number of 1/1440 mm, so a factor is one correctly rounded division. */
static const struct {
    const char *name;
    double size;
} units[] = {
    [MDS_UNIT_NONE] = {"", 0},     [MDS_UNIT_MM] = {"mm", 1440},  [MDS_UNIT_CM] = {"cm", 14400},
    [MDS_UNIT_M] = {"m", 1440000}, [MDS_UNIT_IN] = {"in", 36576}, [MDS_UNIT_FT] = {"ft", 438912},
    [MDS_UNIT_PT] = {"pt", 508},   [MDS_UNIT_PX] = {"px", 381},
};

static bool is_unit(mds_unit unit) {
    return unit != MDS_UNIT_NONE && (size_t)unit < MDSI_COUNT(units);
}

const char *mds_unit_name(mds_unit unit) {
    return is_unit(unit) ? units[unit].name : "";
}

mds_unit mds_unit_from_name(const char *name) {
    for (size_t i = 1; name && i < MDSI_COUNT(units); i++) {
        if (strcmp(name, units[i].name) == 0) {
            return (mds_unit)i;
        }
    }
    return MDS_UNIT_NONE;
}

double mds_unit_factor(mds_unit from, mds_unit to) {
    return is_unit(from) && is_unit(to) ? units[from].size / units[to].size : 1;
}

double mdsi_length_in(mds_length length, mds_unit unit, double diagonal) {
    return length.value * (length.percent ? diagonal / 100 : mds_unit_factor(length.unit, unit));
}
