/* Spells path data briefly. Points lie on a decimal grid and are held as whole steps of it, so that
 * relative coordinates add up to exactly the absolute ones. */
#ifndef MDSI_SVG_COMMANDS_H
#define MDSI_SVG_COMMANDS_H

#include "formats/common/io/output.h"
#include "lib/base/vector.h"

/* digits * 10^-places */
typedef struct mdsi_svg_number {
    int64_t digits;
    int places;
} mdsi_svg_number;

/* The nearest number with so many places, which may be negative. It keeps at most 15 digits. */
mdsi_svg_number mdsi_svg_number_near(double value, int places);
double mdsi_svg_number_value(mdsi_svg_number number);

/* The fewest places whose last one is worth no more than `step`, which is positive. */
int mdsi_svg_places_for(double step);

/* What an arc command says besides its end. */
typedef struct mdsi_svg_arc_text {
    mdsi_svg_number rx, ry, degrees;
    bool large, positive;
} mdsi_svg_arc_text;

/* Start from {output, places} for each subpath. With no output, nothing is written. */
typedef struct mdsi_svg_commands {
    mdsi_output *output;
    int places;
    bool closing;       /* the next command ends a closed subpath */
    mdsi_vec current;   /* in steps, as every point here */
    mdsi_vec mirror;    /* the control point that S or T would imply */
    int degree;         /* of the last command, if it was a Bézier piece */
    char letter;        /* of the last command */
    bool after_decimal; /* the last number had a decimal point */
} mdsi_svg_commands;

void mdsi_svg_write_move(mdsi_svg_commands *commands, mdsi_vec point);

/* `points` are those after the current one. A piece with no length is skipped. */
void mdsi_svg_write_bezier(mdsi_svg_commands *commands, int degree, const mdsi_vec *points);
void mdsi_svg_write_arc(mdsi_svg_commands *commands, const mdsi_svg_arc_text *arc, mdsi_vec end);
void mdsi_svg_write_close(mdsi_svg_commands *commands);

#endif
