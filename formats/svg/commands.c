#include "formats/svg/commands.h"

#include "formats/common/text/number.h"

/* Exponents are kept for numbers that would need more zeros than this: some cutters misread them.
 */
#define MOST_ZEROS 20
#define MOST_NUMBERS 7
#define NUMBER_ROOM (MOST_ZEROS + 2 * MDS_NUMBER_SIZE)

int mdsi_svg_places_for(double step) {
    return (int)mdsi_min(290, ceil(-log10(step)));
}

mdsi_svg_number mdsi_svg_number_near(double value, int places) {
    const int most = value == 0 ? places : mdsi_svg_places_for(fabs(value)) + 14;
    places = places < most ? places : most;
    return (mdsi_svg_number){llrint(value * pow(10, places)), places};
}

double mdsi_svg_number_value(mdsi_svg_number number) {
    const int64_t size = number.digits < 0 ? -number.digits : number.digits;
    const double value = mdsi_decimal_value((mdsi_decimal){(uint64_t)size, -number.places});
    return number.digits < 0 ? -value : value;
}

typedef struct spelling {
    size_t length;
    bool after_decimal;
    char letter;
    char text[1 + MOST_NUMBERS * NUMBER_ROOM];
} spelling;

static void append(spelling *s, const char *text, int length) {
    memcpy(s->text + s->length, text, (size_t)length);
    s->length += (size_t)length;
}

static void append_zeros(spelling *s, int count) {
    memset(s->text + s->length, '0', (size_t)count);
    s->length += (size_t)count;
}

/* A sign, or a second decimal point, parts two numbers as well as a space does. */
static void spell_number(spelling *s, mdsi_svg_number number, bool separate) {
    int places = number.digits == 0 ? 0 : number.places;
    int64_t size = number.digits < 0 ? -number.digits : number.digits;
    for (; places >= 4 && size % 10000 == 0; places -= 4) {
        size /= 10000;
    }
    for (; places > 0 && size % 10 == 0; places--) {
        size /= 10;
    }
    char digits[MDS_NUMBER_SIZE];
    const int count = (int)mdsi_integer_format(size, digits);
    const bool plain = places >= -MOST_ZEROS && places - count <= MOST_ZEROS;
    if (number.digits < 0) {
        append(s, "-", 1);
    } else if (separate && !(plain && places >= count && s->after_decimal)) {
        append(s, " ", 1);
    }
    s->after_decimal = plain && places > 0;
    if (!plain) {
        append(s, digits, count);
        append(s, "e", 1);
        append(s, digits, (int)mdsi_integer_format(-places, digits));
    } else if (places <= 0) {
        append(s, digits, count);
        append_zeros(s, -places);
    } else {
        const int whole = count > places ? count - places : 0;
        append(s, digits, whole);
        append(s, ".", 1);
        append_zeros(s, places - (count - whole));
        append(s, digits + whole, count - whole);
    }
}

/* A command in its absolute form. Coordinates alternate between x and y, but for V. */
typedef struct command {
    char letter;
    const mdsi_svg_arc_text *arc;
    const mdsi_vec *points;
    int point_count;
} command;

static void spell_command(const mdsi_svg_commands *commands, const command *c, bool relative,
                          spelling *s) {
    s->letter = (char)(relative ? c->letter - 'A' + 'a' : c->letter);
    s->length = 0;
    s->after_decimal = commands->after_decimal;
    bool separate = s->letter == commands->letter;
    if (!separate) {
        append(s, &s->letter, 1);
    }
    if (c->arc) {
        const mdsi_svg_number numbers[] = {
            c->arc->rx, c->arc->ry, c->arc->degrees, {c->arc->large, 0}, {c->arc->positive, 0}};
        for (int i = 0; i < 5; i++, separate = true) {
            spell_number(s, numbers[i], separate);
        }
    }
    for (int i = 0; i < c->point_count; i++, separate = true) {
        const mdsi_vec point = relative ? mdsi_sub(c->points[i], commands->current) : c->points[i];
        const double first = c->letter == 'V' ? point.y : point.x;
        spell_number(s, (mdsi_svg_number){(int64_t)first, commands->places}, separate);
        if (c->letter != 'H' && c->letter != 'V') {
            spell_number(s, (mdsi_svg_number){(int64_t)point.y, commands->places}, true);
        }
    }
}

/* A closed subpath starts and ends on the same absolute numbers, so that a reader which adds up
 * relative ones in floating point finds no gap either. */
static void write_command(mdsi_svg_commands *commands, const command *c) {
    if (commands->output) {
        spelling forms[2];
        const spelling *best = &forms[0];
        spell_command(commands, c, false, &forms[0]);
        if (c->letter != 'M' && !commands->closing) {
            spell_command(commands, c, true, &forms[1]);
            best = forms[1].length <= forms[0].length ? &forms[1] : best;
        }
        mdsi_output_bytes(commands->output, best->text, best->length);
        commands->letter = best->letter;
        commands->after_decimal = best->after_decimal;
    }
    commands->current = c->points[c->point_count - 1];
    commands->degree = 0;
}

void mdsi_svg_write_move(mdsi_svg_commands *commands, mdsi_vec point) {
    write_command(commands, &(command){'M', NULL, &point, 1});
}

void mdsi_svg_write_bezier(mdsi_svg_commands *commands, int degree, const mdsi_vec *points) {
    const mdsi_vec from = commands->current;
    const mdsi_vec end = points[degree - 1];
    if (mdsi_equal(from, end) && mdsi_equal(from, points[0]) &&
        mdsi_equal(from, points[degree / 2])) {
        return;
    }
    if (degree == 1) {
        if (!commands->closing) {
            const char letter = (char)(end.y == from.y ? 'H' : end.x == from.x ? 'V' : 'L');
            write_command(commands, &(command){letter, NULL, points, 1});
        }
        return;
    }
    const int implied = commands->degree == degree && mdsi_equal(points[0], commands->mirror);
    write_command(commands, &(command){(degree == 2 ? "QT" : "CS")[implied], NULL, points + implied,
                                       degree - implied});
    commands->degree = degree;
    commands->mirror = mdsi_add(end, mdsi_sub(end, points[degree - 2]));
}

void mdsi_svg_write_arc(mdsi_svg_commands *commands, const mdsi_svg_arc_text *arc, mdsi_vec end) {
    if (!mdsi_equal(commands->current, end)) {
        write_command(commands, &(command){'A', arc, &end, 1});
    }
}

void mdsi_svg_write_close(mdsi_svg_commands *commands) {
    if (commands->output) {
        mdsi_output_char(commands->output, 'z');
    }
}
