#include "shared_options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FIELD(name) offsetof(mds_options, name)

/* clang-format off */
const cli_shared_option cli_shared_options[] = {
    {CLI_WRITES, CLI_FORMAT, FIELD(to),
     {"to", "FORMAT", "the output's format, if its extension does not tell"}, 0, 0},
    {CLI_WRITES, CLI_TEXT, FIELD(program),
     {"for", "freecad|openscad|inkscape|librecad|solvespace|laser",
      "write what this program reads"}, 0, 0},
    {CLI_WRITES, CLI_LENGTH, FIELD(tolerance),
     {"tolerance", "LENGTH", "how far a point may move: 0.01mm, 0.1% or a bare number"}, 0, 0},
    {CLI_WRITES, CLI_CHOICE, FIELD(form),
     {"form", "md|keep|bspline|bezier|native|arcs|polyline", "what each curve becomes"}, 1, 0},
    {CLI_WRITES, CLI_INTEGER, FIELD(degree),
     {"degree", "N", "one B-spline of this degree for each curve"}, 1, MDS_MAX_DEGREE},
    {CLI_WRITES, CLI_INTEGER, FIELD(max_degree),
     {"max-degree", "N", "approximate pieces of a higher degree"}, 1, MDS_MAX_DEGREE},
    {CLI_WRITES, CLI_SWITCH, FIELD(polynomial),
     {"polynomial", NULL, "approximate arcs and other weighted pieces"}, 0, 0},
    {CLI_WRITES, CLI_POSITIVE, FIELD(corner_angle),
     {"corner-angle", "DEGREES", "a sharper turn stays a corner under a tolerance"}, 0, 0},
    {CLI_WRITES, CLI_INTEGER, FIELD(effort),
     {"effort", "N", "1 (fastest) to 9 (smallest); 5 by default"}, 1, 9},
    {CLI_WRITES, CLI_INTEGER, FIELD(jobs),
     {"jobs", "N", "threads; all cores by default"}, 1, 1024},
    {CLI_WRITES, CLI_CHOICE, FIELD(dxf_version),
     {"dxf-version", "r2000|r12", "r12 has lines and arcs only"}, 0, 0},

    {CLI_PARTS, CLI_CHOICE, FIELD(weld),
     {"weld", "all|color|shape", "the outlines of what is painted"}, 1, 0},
    {CLI_PARTS, CLI_LIST, FIELD(erase),
     {"erase", "COLOR,...", "paint of these colours removes what is under it"}, 3, 0},
    {CLI_PARTS, CLI_SIGNED_LENGTH, FIELD(offset),
     {"offset", "LENGTH", "grow each region, or shrink it if negative"}, 0, 0},
    {CLI_PARTS, CLI_SWITCH, FIELD(faces),
     {"faces", NULL, "planar faces with holes, in STEP and IGES"}, 0, 0},
    {CLI_PARTS, CLI_LENGTH, FIELD(extrude),
     {"extrude", "LENGTH", "solids of this height, in STEP and IGES"}, 0, 0},
    {CLI_PARTS, CLI_CHOICE, FIELD(strokes),
     {"strokes", "paint|cut", "a stroke is the band that it covers, or a cut line"}, 1, 0},
    {CLI_PARTS, CLI_BITS, FIELD(expand),
     {"expand", "strokes|dashes|markers|text|all", "turn these into outlines; a list"}, 0, 0},
    {CLI_PARTS, CLI_SWITCH, FIELD(crop),
     {"crop", NULL, "cut at the page"}, 0, 0},
    {CLI_PARTS, CLI_SWITCH, FIELD(clean),
     {"clean", NULL, "remove doubled edges, join loose pieces, absorb tiny edges"}, 0, 0},

    {CLI_RESIZES, CLI_CHOICE, FIELD(unit),
     {"units", CLI_UNITS, "the output's unit"}, 1, 0},
    {CLI_RESIZES, CLI_POSITIVE, FIELD(scale),
     {"scale", "FACTOR", "resize about the origin"}, 0, 0},
    {CLI_RESIZES, CLI_LENGTH, FIELD(width),
     {"width", "LENGTH", "resize the curves to this width"}, 0, 0},
    {CLI_RESIZES, CLI_LENGTH, FIELD(height),
     {"height", "LENGTH", "or to this height; with both, to fit in both"}, 0, 0},
    {CLI_RESIZES, CLI_CHOICE, FIELD(view),
     {"view", "top|front|right|iso", "project 3D curves onto a plane"}, 1, 0},

    {CLI_READS, CLI_FORMAT, FIELD(from),
     {"from", "FORMAT", "the input's format, if its content does not tell"}, 0, 0},
    {CLI_READS, CLI_CHOICE, FIELD(input_unit),
     {"input-units", CLI_UNITS, "replace the unit that the input gives"}, 1, 0},
    {CLI_READS, CLI_POSITIVE, FIELD(dpi),
     {"dpi", "N", "SVG pixels in an inch"}, 0, 0},
    {CLI_READS, CLI_LIST, FIELD(layers),
     {"layer", "NAME,...", "keep only the shapes on these layers"}, 0, 0},
    {CLI_READS, CLI_LIST, FIELD(names),
     {"name", "NAME,...", "keep only the shapes with these names"}, 1, 0},
    {CLI_READS, CLI_LIST, FIELD(colors),
     {"color", "COLOR,...", "keep only the shapes stroked or filled with these"}, 2, 0},
    {CLI_READS, CLI_TEXT, FIELD(member),
     {"member", "NAME", "one drawing of an archive"}, 0, 0},
    {CLI_READS, CLI_TEXT, FIELD(columns),
     {"columns", "A,B[,C]", "the columns of a table that hold x, y and z"}, 0, 0},
    {CLI_READS, CLI_LIST, FIELD(font_dirs),
     {"font-dir", "DIR", "more fonts for text"}, 4, 0},
    {CLI_READS, CLI_TEXT, FIELD(font),
     {"font", "FAMILY", "the font that stands in for a missing one"}, 0, 0},
    {CLI_READS, CLI_SWITCH, FIELD(hidden),
     {"hidden", NULL, "also read what is hidden, unpainted or switched off"}, 0, 0},
    {CLI_READS, CLI_LENGTH, FIELD(join_tolerance),
     {"join-tolerance", "LENGTH", "close gaps this wide between loose pieces"}, 0, 0},
    {CLI_READS, CLI_SWITCH, FIELD(no_join),
     {"no-join", NULL, "leave CAD entities unchained"}, 0, 0},
    {CLI_READS, CLI_SIZE, FIELD(max_input_bytes),
     {"max-input", "BYTES", "the limit after decompression; 1G by default"}, 0, 0},
    {CLI_READS, CLI_SIZE, FIELD(max_control_points),
     {"max-points", "N", "the limit on control points; 50000000 by default"}, 0, 0},
    {CLI_READS, CLI_SWITCH, FIELD(strict),
     {"strict", NULL, "fail on any warning"}, 0, 0},
    {0},
};
/* clang-format on */

static int set_format(const char *name, const char *text, const char **field) {
    if (!mds_format_of_path(text, NULL)) {
        return cli_usage("--%s: there is no format '%s'; 'mdspline --help' lists them", name, text);
    }
    *field = text;
    return CLI_DONE;
}

/* A list that is given twice is the two together. */
static int extend_list(char **list, const char *text, const char **field) {
    const size_t kept = *list ? strlen(*list) + 1 : 0;
    char *longer = realloc(*list, kept + strlen(text) + 1);
    if (!longer) {
        return cli_fail("out of memory");
    }
    if (kept > 0) {
        longer[kept - 1] = ',';
    }
    memcpy(longer + kept, text, strlen(text) + 1);
    *field = *list = longer;
    return CLI_DONE;
}

static int set_choice(const cli_shared_option *option, const char *text, void *field) {
    _Static_assert(sizeof(mds_form) == sizeof(int), "an enum is set through an int");
    int index = 0;
    const int status = cli_choice(option->flag.name, text, option->flag.value, &index);
    index += option->low;
    memcpy(field, &index, sizeof index);
    return status;
}

/* Each choice is the next bit, and the last stands for all of those. */
static int add_bits(const cli_flag *flag, const char *text, unsigned *field) {
    for (const char *item = text;; item++) {
        const size_t length = strcspn(item, ",");
        char word[32];
        (void)snprintf(word, sizeof word, "%.*s", (int)length, item);
        int index = 0;
        const int status = cli_choice(flag->name, word, flag->value, &index);
        const bool all = strcasecmp(word, strrchr(flag->value, '|') + 1) == 0;
        *field |= (1U << (unsigned)index) - (all ? 1 : 0);
        item += length;
        if (status != CLI_DONE || !*item) {
            return status;
        }
    }
}

static int set_signed_length(const char *name, const char *text, mds_length *field) {
    const bool negative = *text == '-';
    const int status = cli_length(name, text + (negative ? 1 : 0), field);
    field->value = negative ? -field->value : field->value;
    return status;
}

static int set_positive(const char *name, const char *text, double *field) {
    const int status = cli_number(name, text, field);
    return status != CLI_DONE || *field > 0 ? status
                                            : cli_usage("--%s must be above 0, not %s", name, text);
}

/* K, M and G are powers of 1024. */
static int set_size(const char *name, const char *text, size_t *field) {
    static const char suffixes[] = "KMG";
    double value = 0;
    const char *end = mds_number_parse(text, &value);
    const char *suffix = end && *end ? strchr(suffixes, *end) : NULL;
    if (suffix) {
        value *= (double)(1UL << (10U * (unsigned)(suffix - suffixes + 1)));
        end++;
    }
    if (!end || *end || !(value >= 1 && value <= (double)(SIZE_MAX / 4))) {
        return cli_usage("--%s takes a count of 1 or more, such as 5000 or 2G, not '%s'", name,
                         text);
    }
    *field = (size_t)value;
    return CLI_DONE;
}

int cli_set_shared(const cli_shared_option *option, const char *text, cli_arguments *arguments) {
    void *field = (char *)&arguments->options + option->offset;
    const char *name = option->flag.name;
    switch (option->kind) {
    case CLI_SWITCH:
        *(bool *)field = true;
        return CLI_DONE;
    case CLI_FORMAT:
        return set_format(name, text, field);
    case CLI_TEXT:
        *(const char **)field = text;
        return CLI_DONE;
    case CLI_BITS:
        return add_bits(&option->flag, text, field);
    case CLI_SIGNED_LENGTH:
        return set_signed_length(name, text, field);
    case CLI_LIST:
        return extend_list(&arguments->lists[option->low], text, field);
    case CLI_CHOICE:
        return set_choice(option, text, field);
    case CLI_POSITIVE:
        return set_positive(name, text, field);
    case CLI_INTEGER:
        return cli_integer(name, text, option->low, option->high, field);
    case CLI_LENGTH:
        return cli_length(name, text, field);
    default:
        return set_size(name, text, field);
    }
}
