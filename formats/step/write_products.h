/* Prints what surrounds the geometry of an AP214 file: its header, units, parts and assembly. */
#ifndef MDSI_STEP_WRITE_PRODUCTS_H
#define MDSI_STEP_WRITE_PRODUCTS_H

#include "formats/step/printer.h"

/* The instances that all products share. Start from {printer}. */
typedef struct mdsi_step_products {
    mdsi_step_printer *printer;
    int64_t product_context, definition_context, owner, owner_role;
    int64_t units[3], uncertainty;
} mdsi_step_products;

typedef struct mdsi_step_product {
    int64_t definition, shape, context, origin;
} mdsi_step_product;

void mdsi_step_start_file(mdsi_step_products *products, const mdsi_writer *writer);

/* The name is already escaped. `type` is what comes before SHAPE_REPRESENTATION. */
mdsi_step_product mdsi_step_print_product(const mdsi_step_products *products, const char *name,
                                          const char *type, const mdsi_ids *items);

/* Puts the part into the assembly, unmoved. */
void mdsi_step_place(const mdsi_step_products *products, const mdsi_step_product *assembly,
                     const mdsi_step_product *part, const char *name);

#endif
