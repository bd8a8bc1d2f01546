#include "formats/step/write_products.h"

#include "formats/common/text/text.h"

static void print_header(mdsi_step_printer *printer) {
    const mdsi_date now = mdsi_date_now();
    char date[32];
    mdsi_print(date, sizeof date, "%04d-%02d-%02dT%02d:%02d:%02d", now.year, now.month, now.day,
               now.hour, now.minute, now.second);
    mdsi_step_put(printer,
                  "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('curves'),'2;1');\n"
                  "FILE_NAME('curves','%',(''),(''),'mdspline " MDS_VERSION "','mdspline','');\n"
                  "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
                  date);
}

static int64_t print_length_unit(mdsi_step_printer *out, mds_unit unit) {
    const char *prefix = unit == MDS_UNIT_M ? "$" : unit == MDS_UNIT_CM ? ".CENTI." : ".MILLI.";
    const int64_t metric =
        mdsi_step_start(out, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(%,.METRE.));\n", prefix);
    if (unit != MDS_UNIT_IN && unit != MDS_UNIT_FT) {
        return metric;
    }
    const int64_t measure = mdsi_step_start(out, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(~),#);\n",
                                            unit == MDS_UNIT_IN ? 25.4 : 304.8, metric);
    const int64_t exponents =
        mdsi_step_start(out, "DIMENSIONAL_EXPONENTS(1.0,0.0,0.0,0.0,0.0,0.0,0.0);\n");
    return mdsi_step_start(out, "(CONVERSION_BASED_UNIT('%',#)LENGTH_UNIT()NAMED_UNIT(#));\n",
                           unit == MDS_UNIT_IN ? "INCH" : "FOOT", measure, exponents);
}

static void print_units(mdsi_step_products *products, const mdsi_writer *writer) {
    mdsi_step_printer *out = products->printer;
    products->units[0] = print_length_unit(out, writer->document->unit);
    products->units[1] =
        mdsi_step_start(out, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));\n");
    products->units[2] =
        mdsi_step_start(out, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT());\n");
    products->uncertainty = mdsi_step_start(
        out, "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(~),#,'distance_accuracy_value','');\n",
        mdsi_exchange_resolution(writer), products->units[0]);
}

void mdsi_step_start_file(mdsi_step_products *products, const mdsi_writer *writer) {
    mdsi_step_printer *out = products->printer;
    print_header(out);
    const int64_t application = mdsi_step_start(
        out, "APPLICATION_CONTEXT('core data for automotive mechanical design processes');\n");
    mdsi_step_start(
        out,
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#);\n",
        application);
    products->product_context =
        mdsi_step_start(out, "PRODUCT_CONTEXT('',#,'mechanical');\n", application);
    products->definition_context = mdsi_step_start(
        out, "PRODUCT_DEFINITION_CONTEXT('part definition',#,'design');\n", application);
    products->owner = mdsi_step_start(out, "ORGANIZATION($,'unspecified',$);\n");
    products->owner_role = mdsi_step_start(out, "ORGANIZATION_ROLE('id owner');\n");
    print_units(products, writer);
}

mdsi_step_product mdsi_step_print_product(const mdsi_step_products *products, const char *name,
                                          const char *type, const mdsi_ids *items) {
    mdsi_step_printer *out = products->printer;
    mdsi_step_product product = {.origin = mdsi_step_print_frame(out, &MDSI_IDENTITY)};
    product.context = mdsi_step_start(
        out,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#))\n"
        "GLOBAL_UNIT_ASSIGNED_CONTEXT((#,#,#))REPRESENTATION_CONTEXT('',''));\n",
        products->uncertainty, products->units[0], products->units[1], products->units[2]);
    /* Each special type of representation must hold something of its kind. */
    product.shape = mdsi_step_start(out, "%SHAPE_REPRESENTATION('',(#%", items->count ? type : "",
                                    product.origin, items->count ? "," : "");
    mdsi_step_put_list(out, items);
    mdsi_step_put(out, "),#);\n", product.context);

    int64_t id =
        mdsi_step_start(out, "PRODUCT('%','%','',(#));\n", name, name, products->product_context);
    mdsi_step_start(out, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#));\n", id);
    mdsi_step_start(out, "APPLIED_ORGANIZATION_ASSIGNMENT(#,#,(#));\n", products->owner,
                    products->owner_role, id);
    id = mdsi_step_start(out, "PRODUCT_DEFINITION_FORMATION('','',#);\n", id);
    product.definition = mdsi_step_start(out, "PRODUCT_DEFINITION('design','',#,#);\n", id,
                                         products->definition_context);
    id = mdsi_step_start(out, "PRODUCT_DEFINITION_SHAPE('','',#);\n", product.definition);
    mdsi_step_start(out, "SHAPE_DEFINITION_REPRESENTATION(#,#);\n", id, product.shape);
    return product;
}

void mdsi_step_place(const mdsi_step_products *products, const mdsi_step_product *assembly,
                     const mdsi_step_product *part, const char *name) {
    mdsi_step_printer *out = products->printer;
    int64_t use = mdsi_step_start(out, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('");
    mdsi_output_integer(out->output, use);
    mdsi_step_put(out, "','%','',#,#,$);\n", name, assembly->definition, part->definition);
    use = mdsi_step_start(out, "PRODUCT_DEFINITION_SHAPE('','',#);\n", use);
    int64_t id = mdsi_step_start(out, "ITEM_DEFINED_TRANSFORMATION('','',#,#);\n", part->origin,
                                 assembly->origin);
    id = mdsi_step_start(out,
                         "(REPRESENTATION_RELATIONSHIP('','',#,#)\n"
                         "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#)"
                         "SHAPE_REPRESENTATION_RELATIONSHIP());\n",
                         part->shape, assembly->shape, id);
    mdsi_step_start(out, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#,#);\n", id, use);
}
