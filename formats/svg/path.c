/* The grammar of path data and of lists of points. */
#include "formats/svg/pen.h"

#include "formats/common/text/number.h"

typedef struct path {
    mdsi_svg_pen *pen;
    const char *text;
    mdsi_vec control; /* the last one of the previous command, for S and T to mirror */
    char previous;    /* in lower case */
    bool drawing;     /* a command has drawn since the last move */
} path;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static const char *scan_any_number(const char *text, double *ticks) {
    text = mds_number_parse(text, ticks);
    if (text) {
        *ticks = mdsi_svg_ticks(*ticks);
    }
    return text;
}

/* Gives the length of a run of digits, up to 8, and below that its value as a fraction, in
 * units of 1e-8. The length of a fraction
 * cannot be predicted, so all eight bytes are taken at once, with no branch. */
static inline int scan_fraction(const char *text, uint64_t *value) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    word ^= 0x3030303030303030;
    const uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    if (others == 0) {
        return 8;
    }
    const int count = __builtin_ctzll(others) / 8;
    word &= ((uint64_t)1 << 8 * count) - 1;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    *value = (word * 10000 + (word >> 32)) & 0xFFFFFFFF;
    return count;
}

/* Short plain decimals, which are nearly all, become ticks with no rounding and no division. */
static inline const char *scan_number(const char *text, double *ticks, int *most_places) {
    static const double signs[] = {1, -1};
    const bool negative = *text == '-';
    const char *first = text + negative;
    const char *c = first;
    uint64_t units = 0;
    for (; is_digit(*c); c++) {
        units = 10 * units + (uint64_t)(*c - '0');
    }
    const ptrdiff_t whole = c - first;
    uint64_t fraction = 0;
    int places = 0;
    if (*c == '.') {
        places = scan_fraction(c + 1, &fraction);
        c += 1 + places;
    }
    if (whole + places == 0 || whole > 6 || places == 8 || (*c | 0x20) == 'e') {
        return scan_any_number(text, ticks);
    }
    *most_places = places > *most_places ? places : *most_places;
    *ticks =
        (double)(int64_t)(units * 100000000 + fraction) * (MDSI_SVG_TICKS / 1e8) * signs[negative];
    return c;
}

/* Takes `count` arguments, of which an arc's fourth and fifth are flags that need no separator. On
 * an error the text is left at the argument that is at fault. */
static inline bool take_arguments(path *p, double *values, int count) {
    const char *text = p->text;
    int places = p->pen->places;
    for (int i = 0; i < count; i++) {
        const char *next = text + 1;
        if (count == 7 && (i == 3 || i == 4)) {
            values[i] = *text == '1';
            next = *text == '0' || *text == '1' ? next : NULL;
        } else {
            next = scan_number(text, &values[i], &places);
        }
        if (!next) {
            p->text = text;
            return false;
        }
        text = mdsi_svg_skip_separator(next);
    }
    p->text = text;
    p->pen->places = places;
    return true;
}

/* -1 if the letter, in lower case, is no command. */
static int argument_count(char command) {
    static const signed char counts_plus_one[128] = {
        ['z'] = 1, ['h'] = 2, ['v'] = 2, ['m'] = 3, ['l'] = 3,
        ['t'] = 3, ['s'] = 5, ['q'] = 5, ['c'] = 7, ['a'] = 8};
    return command & 0x80 ? -1 : counts_plus_one[(unsigned char)command] - 1;
}

static mds_status end_subpath(path *p, bool close) {
    const bool drawing = p->drawing || close;
    p->drawing = false;
    return drawing ? mdsi_svg_pen_finish(p->pen, close) : MDS_OK;
}

static mdsi_vec point_of(const double *values, mdsi_vec base) {
    return (mdsi_vec){base.x + values[0], base.y + values[1], 0};
}

static mdsi_vec mirrored(const path *p, char full, char smooth) {
    const mdsi_vec current = p->pen->current;
    const bool follows = p->previous == full || p->previous == smooth;
    return follows ? mdsi_add(current, mdsi_sub(current, p->control)) : current;
}

static void draw(path *p, char command, const double *values, mdsi_vec base) {
    mdsi_svg_pen *pen = p->pen;
    const mdsi_vec current = pen->current;
    switch (command) {
    case 'h':
        mdsi_svg_pen_line(pen, (mdsi_vec){base.x + values[0], current.y, 0});
        break;
    case 'v':
        mdsi_svg_pen_line(pen, (mdsi_vec){current.x, base.y + values[0], 0});
        break;
    case 'l':
        mdsi_svg_pen_line(pen, point_of(values, base));
        break;
    case 'c':
        p->control = point_of(values + 2, base);
        mdsi_svg_pen_cubic(pen, point_of(values, base), p->control, point_of(values + 4, base));
        break;
    case 's':
        mdsi_svg_pen_cubic(pen, mirrored(p, 'c', 's'), point_of(values, base),
                           point_of(values + 2, base));
        p->control = point_of(values, base);
        break;
    case 'q':
        p->control = point_of(values, base);
        mdsi_svg_pen_quadratic(pen, p->control, point_of(values + 2, base));
        break;
    case 't':
        p->control = mirrored(p, 'q', 't');
        mdsi_svg_pen_quadratic(pen, p->control, point_of(values, base));
        break;
    default:
        mdsi_svg_pen_arc(pen, &(mdsi_svg_arc){current, point_of(values + 5, base), values[0],
                                              values[1], values[2] / MDSI_SVG_TICKS, values[3] != 0,
                                              values[4] != 0});
    }
    p->drawing = true;
}

static mds_status obey(path *p, char letter, const double *values) {
    const char command = (char)(letter | 0x20);
    const mdsi_vec base = letter == command ? p->pen->current : (mdsi_vec){0, 0, 0};
    if (command == 'm' || command == 'z') {
        MDSI_CHECK(end_subpath(p, command == 'z'));
        mdsi_svg_pen_move(p->pen, command == 'z' ? p->pen->start : point_of(values, base));
    } else {
        draw(p, command, values, base);
    }
    return MDS_OK;
}

/* The standard keeps what came before an error. A number that overflows is another matter: it is
 * well formed, and no drawing can hold it. */
static mds_status stop_at_error(const path *p) {
    const char *digits = p->text + strspn(p->text, "+-");
    double value = 0;
    if (is_digit(digits[*digits == '.']) && digits - p->text <= 1 &&
        !mds_number_parse(p->text, &value)) {
        return mdsi_reader_fail(p->pen->file->reader, p->pen->line,
                                "the number at '%.20s' is past the limit of a double", p->text);
    }
    mdsi_svg_fault_add(&p->pen->file->bad_data, p->pen->line, p->text);
    return MDS_OK;
}

/* `*letter` is the command that arguments with no letter before them repeat, or 0. */
static inline bool take_command(path *p, char *letter, bool commands, double *values) {
    const bool named = commands && *p->text >= 'A' && argument_count((char)(*p->text | 0x20)) >= 0;
    if (named && (p->previous || (*p->text | 0x20) == 'm')) {
        *letter = *p->text;
        p->text = mdsi_svg_skip_spaces(p->text + 1);
    }
    return *letter && take_arguments(p, values, argument_count((char)(*letter | 0x20)));
}

/* Ends a command, and gives the one that more arguments would repeat. */
static char follow(path *p, char letter) {
    p->previous = (char)(letter | 0x20);
    return (char)(p->previous == 'm' ? letter - 'm' + 'l' : p->previous == 'z' ? 0 : letter);
}

static mds_status run(path *p, char letter, bool commands) {
    double values[7] = {0};
    while (*p->text) {
        if (!take_command(p, &letter, commands, values)) {
            return stop_at_error(p);
        }
        MDSI_CHECK(obey(p, letter, values));
        letter = follow(p, letter);
    }
    return MDS_OK;
}

void mdsi_svg_path_count(const char *data, bool commands, mdsi_svg_path_size *size) {
    mdsi_svg_pen pen = {0};
    path p = {.pen = &pen, .text = data ? data : ""};
    double values[7];
    for (char letter = commands ? 0 : 'M';
         *p.text && take_command(&p, &letter, commands, values);) {
        const char command = (char)(letter | 0x20);
        size->subpaths += command == 'm' || (p.previous == 'z' && command != 'z');
        size->arcs += command == 'a';
        size->points += strchr("cs", command) ? 3 : strchr("qta", command) ? 2 : 1;
        letter = follow(&p, letter);
    }
}

/* Data long enough to pass the limit is counted first: drawing it would use up the memory sooner.
 */
static mds_status afford(const path *p, bool commands) {
    mdsi_reader *reader = p->pen->file->reader;
    const size_t length = strlen(p->text);
    if (length <= MDSI_MAX_POINTS || length <= reader->options->max_control_points) {
        return MDS_OK;
    }
    mdsi_svg_path_size size = {0};
    mdsi_svg_path_count(p->text, commands, &size);
    return mdsi_reader_afford(reader, (double)size.points, p->pen->line);
}

mds_status mdsi_svg_draw_path(mdsi_svg_pen *pen, const char *data) {
    path p = {.pen = pen, .text = data && strcmp(data, "none") != 0 ? data : ""};
    MDSI_CHECK(afford(&p, true));
    MDSI_CHECK(run(&p, 0, true));
    return end_subpath(&p, false);
}

mds_status mdsi_svg_draw_points(mdsi_svg_pen *pen, const char *points, bool close) {
    path p = {.pen = pen, .text = points ? points : ""};
    MDSI_CHECK(afford(&p, false));
    MDSI_CHECK(run(&p, 'M', false));
    return end_subpath(&p, close && p.drawing);
}
