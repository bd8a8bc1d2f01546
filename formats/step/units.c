/* The units and the uncertainty of a representation's context. */
#include "formats/step/geometry.h"

#include "lib/base/memory.h"

static const struct {
    const char *name;
    double factor;
} prefixes[] = {{".EXA.", 1e18},  {".PETA.", 1e15},  {".TERA.", 1e12},   {".GIGA.", 1e9},
                {".MEGA.", 1e6},  {".KILO.", 1e3},   {".HECTO.", 1e2},   {".DECA.", 1e1},
                {".DECI.", 1e-1}, {".CENTI.", 1e-2}, {".MILLI.", 1e-3},  {".MICRO.", 1e-6},
                {".NANO.", 1e-9}, {".PICO.", 1e-12}, {".FEMTO.", 1e-15}, {".ATTO.", 1e-18}};

/* So many millimetres, or radians, or neither. */
typedef struct quantity {
    enum { OTHER, LENGTH, ANGLE } kind;
    double size;
} quantity;

/* A part's own attributes: a simple instance lists `inherited` others before them. */
static const char *own_values(const mdsi_step_instance *instance, const char *name,
                              size_t inherited) {
    const char *value = mdsi_step_first(mdsi_step_part(instance, name));
    for (size_t i = 0; value && instance->text[0] != '(' && i < inherited; i++) {
        value = mdsi_step_next(value);
    }
    return value;
}

static quantity read_si_unit(const char *prefix) {
    const char *name = mdsi_step_next(prefix);
    quantity unit = mdsi_step_is(name, ".METRE.")    ? (quantity){LENGTH, 1000}
                    : mdsi_step_is(name, ".RADIAN.") ? (quantity){ANGLE, 1}
                                                     : (quantity){OTHER, 1};
    for (size_t i = 0; i < MDSI_COUNT(prefixes); i++) {
        unit.size *= mdsi_step_is(prefix, prefixes[i].name) ? prefixes[i].factor : 1;
    }
    return unit;
}

/* A unit is an SI one or a measure, and a measure is a number of some unit. */
static mds_status read_quantity(const mdsi_step_record *owner, const char *value,
                                quantity *result) {
    mdsi_step_record record = *owner;
    double factor = 1;
    *result = (quantity){OTHER, 1};
    for (size_t depth = 0; depth <= MDSI_MAX_NESTING; depth++) {
        MDSI_CHECK(mdsi_step_try(&record, value, &record));
        const char *prefix = own_values(record.instance, "SI_UNIT", 1);
        const char *name = own_values(record.instance, "CONVERSION_BASED_UNIT", 1);
        const char *amount = own_values(record.instance, "MEASURE_WITH_UNIT", 0);
        if (prefix) {
            *result = read_si_unit(prefix);
            result->size *= factor;
            return MDS_OK;
        }
        if (!name && !amount && (record.count < 2 || record.instance->text[0] == '(')) {
            return MDS_OK;
        }
        double number = 1;
        if (!name) {
            amount = amount ? amount : record.values[0];
            MDSI_CHECK(mdsi_step_number(&record, amount, &number));
        }
        factor *= number;
        value = mdsi_step_next(name ? name : amount);
    }
    return mdsi_step_fail(&record, "is a unit in a cycle, or in a chain past the limit of %d",
                          MDSI_MAX_NESTING);
}

/* Files round the factors of the degree, and even of the inch. */
static double if_rounded(double size, double exact) {
    return fabs(size / exact - 1) < 1e-7 ? exact : size;
}

mds_status mdsi_step_read_units(const mdsi_step_record *record, const char *value,
                                mdsi_step_units *units) {
    *units = (mdsi_step_units){.radians = 1};
    mdsi_step_record context;
    MDSI_CHECK(mdsi_step_try(record, value, &context));
    const char *list = own_values(context.instance, "GLOBAL_UNIT_ASSIGNED_CONTEXT", 2);
    for (const char *item = mdsi_step_first(list); item; item = mdsi_step_next(item)) {
        quantity unit;
        mdsi_step_instance *present = NULL;
        MDSI_CHECK(mdsi_step_refer(&context, item, &present));
        MDSI_CHECK(read_quantity(&context, item, &unit));
        if (unit.kind != OTHER && !(unit.size >= 1 / MDSI_HUGE && unit.size <= MDSI_HUGE)) {
            return mdsi_step_fail(&context, "has a unit of size %g", unit.size);
        }
        if (unit.kind == LENGTH) {
            units->millimetres = if_rounded(unit.size, 25.4);
        } else if (unit.kind == ANGLE) {
            units->radians = if_rounded(unit.size, MDSI_PI / 180);
        }
    }
    list = own_values(context.instance, "GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", 2);
    for (const char *item = mdsi_step_first(list); item; item = mdsi_step_next(item)) {
        quantity uncertainty;
        MDSI_CHECK(read_quantity(&context, item, &uncertainty));
        if (uncertainty.kind == LENGTH && units->millimetres > 0) {
            units->resolution = uncertainty.size / units->millimetres;
        }
    }
    return MDS_OK;
}
