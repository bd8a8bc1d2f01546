/* The codes inside the strings of TEXT and MTEXT. */
#include "formats/dxf/text.h"

#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include "lib/base/memory.h"
#include <stdlib.h>

/* AutoCAD nests braces eight deep. Those past this change nothing. */
enum { MAX_BRACES = 16, NAME_SIZE = 128 };

typedef struct scanner {
    mdsi_dxf_source *source;
    const char *next, *end;
    mdsi_dxf_format format;
    bool changed; /* since the last character */
    mdsi_dxf_format saved[MAX_BRACES];
    size_t depth;
} scanner;

static mds_status put(scanner *s, uint32_t character) {
    mdsi_dxf_passage *passage = &s->source->lettering->passage;
    if (!MDSI_RESERVE(passage->characters, passage->capacity, passage->count + 1) ||
        !MDSI_RESERVE(passage->format_of, passage->format_of_capacity, passage->count + 1) ||
        !MDSI_RESERVE(passage->formats, passage->format_capacity, passage->format_count + 1)) {
        return mdsi_no_memory(s->source->reader->error);
    }
    if (s->changed) {
        passage->formats[passage->format_count++] = s->format;
        s->changed = false;
    }
    passage->characters[passage->count] = character;
    passage->format_of[passage->count++] = passage->format_count - 1;
    return MDS_OK;
}

/* Other control characters would pass for the marks of a stack. */
static mds_status put_printable(scanner *s, uint32_t character) {
    return character >= ' ' ? put(s, character) : MDS_OK;
}

static mdsi_dxf_format *change(scanner *s) {
    s->changed = true;
    return &s->format;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* 0 if the letter names no rule. */
static unsigned rule_named(char letter, char underline) {
    const int small = letter | 0x20;
    if (small == underline) {
        return MDSI_DXF_UNDERLINE;
    }
    return small == 'o' ? MDSI_DXF_OVERLINE : (small == 'k' ? MDSI_DXF_STRIKE : 0);
}

/* After "%%". Few fonts have the diameter sign, so it is the letter that looks like it. */
static mds_status read_percent_code(scanner *s) {
    static const uint32_t signs[][2] = {{'d', 0xB0}, {'p', 0xB1}, {'c', 0xD8}, {'%', '%'}};
    const char letter = *s->next;
    for (size_t i = 0; i < MDSI_COUNT(signs); i++) {
        if (letter > ' ' && (uint32_t)(letter | 0x20) == signs[i][0]) {
            s->next++;
            return put(s, signs[i][1]);
        }
    }
    if (rule_named(letter, 'u')) {
        change(s)->rules ^= rule_named(*s->next++, 'u');
        return MDS_OK;
    }
    if (!is_digit(letter)) {
        MDSI_CHECK(put(s, '%'));
        return put(s, '%');
    }
    uint32_t code = 0;
    for (int i = 0; i < 3 && is_digit(*s->next); i++) {
        code = 10 * code + (uint32_t)(*s->next++ - '0');
    }
    /* AutoCAD's own fonts have the three signs at 127 to 129. */
    return put_printable(s, code >= 127 && code <= 129 ? signs[code - 127][1] : code);
}

/* \M+nXXXX is a double-byte character of the nth Asian code page. */
static bool is_double_byte_escape(const char *text, uint32_t *code) {
    return text[0] == '\\' && (text[1] | 0x20) == 'm' && text[2] == '+' && text[3] >= '1' &&
           text[3] <= '5' && mdsi_hex_parse(text + 4, 4, code);
}

static mds_status read_double_byte(scanner *s, uint32_t code) {
    static const char *const pages[] = {"CP932", "CP950", "CP949", "CP1361", "CP936"};
    const char bytes[2] = {(char)(code >> 8U), (char)code};
    char *text = mdsi_text_to_utf8(bytes, 2, pages[s->next[3] - '1'], NULL);
    s->next += strlen("\\M+nXXXX");
    if (!text) {
        return mdsi_no_memory(s->source->reader->error);
    }
    const char *first = text;
    const uint32_t character = *text ? mdsi_utf8_next(&first, text + strlen(text)) : 0;
    free(text);
    return put_printable(s, character);
}

/* A character, or one of the codes that both kinds of text have. */
static mds_status read_character(scanner *s) {
    uint32_t code = 0;
    if (s->next[0] == '%' && s->next[1] == '%') {
        s->next += 2;
        return read_percent_code(s);
    }
    if (is_double_byte_escape(s->next, &code)) {
        return read_double_byte(s, code);
    }
    code = mdsi_utf8_next(&s->next, s->end);
    return put_printable(s, code == '\t' || code == '\n' ? ' ' : code);
}

/* `usual` if there is none. */
static double read_number(scanner *s, double usual) {
    double number = 0;
    const char *end = mds_number_parse(s->next, &number);
    s->next = end ? end : s->next;
    return end && fabs(number) < 1e30 ? number : usual;
}

/* A value, or with an x a factor on the current one, and the semicolon that may follow. */
static double read_amount(scanner *s, double current) {
    const double number = fabs(read_number(s, 0));
    const bool relative = (*s->next | 0x20) == 'x';
    s->next += relative;
    s->next += *s->next == ';';
    const double amount = relative ? number * current : number;
    return amount > 1e-30 && amount < 1e30 ? amount : current;
}

static void skip_argument(scanner *s) {
    s->next += strcspn(s->next, ";");
    s->next += *s->next == ';';
}

/* \fArial|b1|i0|c0|p34; names a family, and \Ftxt.shx; a file. */
static mds_status read_font(scanner *s, bool is_file) {
    char name[NAME_SIZE];
    const size_t length = strcspn(s->next, is_file ? "|;," : "|;");
    mdsi_print(name, sizeof name, "%.*s", length < NAME_SIZE ? (int)length : NAME_SIZE, s->next);
    mdsi_font *font = &change(s)->font;
    font->weight = 0;
    font->slant = MDSI_UPRIGHT;
    for (s->next += length; *s->next && *s->next != ';'; s->next++) {
        font->weight = strncmp(s->next, "|b1", 3) == 0 ? 700 : font->weight;
        font->slant = strncmp(s->next, "|i1", 3) == 0 ? MDSI_ITALIC : font->slant;
    }
    skip_argument(s);
    is_file = is_file || strchr(name, '.');
    return *name ? mdsi_dxf_families(s->source, is_file ? "" : name, is_file ? name : "",
                                     &font->families)
                 : MDS_OK;
}

/* \pxi-3,l3,qc,t3,6; where a star resets. Justified text is set flush left. */
static void read_paragraph(scanner *s) {
    mdsi_dxf_paragraph *paragraph = &change(s)->paragraph;
    const double usual_align = s->source->lettering->passage.formats[0].paragraph.align;
    while (*s->next && *s->next != ';') {
        const char key = *s->next++;
        if (key == 'i') {
            paragraph->indent = read_number(s, 0);
        } else if (key == 'l') {
            paragraph->left = read_number(s, 0);
        } else if (key == 'r') {
            paragraph->right = read_number(s, 0);
        } else if (key == 'q' && *s->next && *s->next != ';') {
            const char how = *s->next++;
            paragraph->align = how == '*' ? usual_align : (how == 'c' ? 0.5 : how == 'r');
        } else if (key == 't') {
            for (size_t i = 0; i < MDSI_DXF_TAB_STOPS; i++) {
                s->next += strspn(s->next, ",crD");
                paragraph->tabs[i] = (float)read_number(s, 0);
            }
            break;
        }
    }
    skip_argument(s);
}

/* Up to one of `stops`, which a backslash makes a plain character. */
static mds_status read_stack_part(scanner *s, const char *stops) {
    while (*s->next && !strchr(stops, *s->next)) {
        uint32_t code = 0;
        s->next += s->next[0] == '\\' && s->next[1] && !is_double_byte_escape(s->next, &code);
        MDSI_CHECK(read_character(s));
    }
    return MDS_OK;
}

/* \S1/2; has a bar, \S1^2; has none, and \S1#2; has a slash. */
static mds_status read_stack(scanner *s) {
    const char *divider = s->next;
    while (*divider && !strchr("/#^;", *divider)) {
        divider += 1 + (divider[0] == '\\' && divider[1]);
    }
    const bool upright = *divider == '/' || *divider == '^';
    MDSI_CHECK(upright ? put(s, MDSI_DXF_STACK_START) : MDS_OK);
    change(s)->rise = *divider == '#' ? 0.5 : 0;
    MDSI_CHECK(read_stack_part(s, "/#^;"));
    change(s)->rise = 0;
    if (*s->next && *s->next != ';') {
        s->next++;
        const uint32_t mark = *divider == '/' ? MDSI_DXF_STACK_BAR : MDSI_DXF_STACK_GAP;
        MDSI_CHECK(put(s, upright ? mark : '/'));
        MDSI_CHECK(read_stack_part(s, ";"));
    }
    skip_argument(s);
    return upright ? put(s, MDSI_DXF_STACK_END) : MDS_OK;
}

/* \C1; gives an index, and \c255; a true colour with red in its lowest byte. */
static void read_color(scanner *s, bool indexed) {
    const bool negative = *s->next == '-';
    uint32_t value = 0;
    for (s->next += negative; is_digit(*s->next); s->next++) {
        value = (uint32_t)(UINT64_C(10) * value + (uint64_t)(*s->next - '0'));
    }
    value = negative ? ~value + 1 : value;
    mdsi_dxf_ink *ink = &change(s)->ink;
    *ink = (mdsi_dxf_ink){.by_block = indexed && value == MDSI_DXF_BY_BLOCK};
    if (!indexed) {
        ink->color = MDS_RGB((value & 0xFFU) << 16U | (value & 0xFF00U) | (value >> 16U & 0xFFU));
    } else if (value >= 1 && value <= 255) {
        ink->color = mdsi_dxf_color((int)value);
    }
}

/* After a backslash. One that starts no code is shown, as CAD programs do. */
static mds_status read_command(scanner *s) {
    const char letter = *s->next;
    const unsigned rule = letter > ' ' ? rule_named(letter, 'l') : 0;
    s->next += letter != '\0';
    if (rule) {
        change(s)->rules = letter & 0x20 ? s->format.rules & ~rule : s->format.rules | rule;
        return MDS_OK;
    }
    switch (letter) {
    case 'N':
        mdsi_tally_add(&s->source->lettering->lost, "MTEXT column break", 1);
        return put(s, '\n');
    case 'P':
    case 'X':
        return put(s, '\n');
    case '~':
        return put(s, 0xA0);
    case '\\':
    case '{':
    case '}':
        return put(s, (uint32_t)letter);
    case 'S':
        return read_stack(s);
    case 'f':
    case 'F':
        return read_font(s, letter == 'F');
    case 'p':
        read_paragraph(s);
        return MDS_OK;
    case 'H':
        change(s)->height = read_amount(s, s->format.height);
        return MDS_OK;
    case 'W':
        change(s)->width = read_amount(s, s->format.width);
        return MDS_OK;
    case 'T':
        change(s)->tracking = read_amount(s, s->format.tracking);
        return MDS_OK;
    case 'Q':
        change(s)->shear = tan(MDSI_DXF_RADIANS(read_number(s, 0)));
        break;
    case 'A':
        change(s)->level = *s->next == '1' ? 0.5 : *s->next == '2';
        s->next += is_digit(*s->next);
        break;
    case 'C':
    case 'c':
        read_color(s, letter == 'C');
        break;
    default:
        s->next -= letter != '\0';
        return put(s, '\\');
    }
    s->next += *s->next == ';';
    return MDS_OK;
}

/* A paragraph's settings outlast the braces that they stand in. */
static void read_brace(scanner *s) {
    if (*s->next++ == '{') {
        if (s->depth++ < MAX_BRACES) {
            s->saved[s->depth - 1] = s->format;
        }
    } else if (s->depth > 0 && --s->depth < MAX_BRACES) {
        s->saved[s->depth].paragraph = s->format.paragraph;
        *change(s) = s->saved[s->depth];
    }
}

mds_status mdsi_dxf_read_codes(mdsi_dxf_source *source, const char *text, bool multiline,
                               const mdsi_dxf_format *format) {
    mdsi_dxf_passage *passage = &source->lettering->passage;
    scanner s = {.source = source, .next = text, .end = text + strlen(text), .format = *format};
    if (!MDSI_RESERVE(passage->formats, passage->format_capacity, 1)) {
        return mdsi_no_memory(source->reader->error);
    }
    passage->count = 0;
    passage->formats[0] = *format;
    passage->format_count = 1;
    while (s.next < s.end) {
        uint32_t code = 0;
        const char c = (char)(multiline ? *s.next : ' ');
        if (c == '\\' && !is_double_byte_escape(s.next, &code)) {
            s.next++;
            MDSI_CHECK(read_command(&s));
        } else if (c == '{' || c == '}') {
            read_brace(&s);
        } else if (c == '\t' || c == '\n') {
            MDSI_CHECK(put(&s, (uint32_t)*s.next++));
        } else {
            MDSI_CHECK(read_character(&s));
        }
    }
    return MDS_OK;
}
