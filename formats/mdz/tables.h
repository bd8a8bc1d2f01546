/* The weights of the model: one array, cut into tables. docs/mdz.md gives each table's index. The
 * sizes and their order are part of the format. */
#ifndef MDSI_MDZ_TABLES_H
#define MDSI_MDZ_TABLES_H

/* Each topic of a flag has four weights, for as many contexts. */
typedef enum mdsi_mdz_flag {
    MDZ_HAS_PAGE,
    MDZ_MORE_SHAPES,
    MDZ_MORE_CURVES,
    MDZ_NEW_STYLE,
    MDZ_NEW_COLOR,
    MDZ_KNOWN_COLOR,
    MDZ_NEW_STROKE,
    MDZ_NEW_TEXT,
    MDZ_KNOWN_TEXT,
    MDZ_NEW_GRID,
    MDZ_IS_PATH,
    MDZ_IS_COPY,
    MDZ_PROPERTY,
    MDZ_LAYOUT,
    MDZ_IS_RATIO,
    MDZ_SIGN,
    MDZ_FLAG_TOPICS,
    /* Those of version 2, which are in the table MORE_FLAGS. */
    MDZ_NEW_DETAILS = MDZ_FLAG_TOPICS,
    MDZ_IS_OUTLINE,
    MDZ_MIRRORS,
    MDZ_AGAINST,
    MDZ_LARGE,
    MDZ_BOUND,
    MDZ_SECOND_CURSOR,
    MDZ_ALL_FLAG_TOPICS
} mdsi_mdz_flag;

/* The contexts of MDZ_LAYOUT. */
enum { MDZ_UNIT_WIDTHS, MDZ_HAS_MATRIX, MDZ_ON_GRID, MDZ_SAME_END };

/* Each of these choices has a row of eight weights in the table KEYWORD. */
enum {
    MDZ_UNIT,
    MDZ_FILL_RULE,
    MDZ_LINE_CAP,
    MDZ_LINE_JOIN,
    MDZ_FACING,
    MDZ_DIMENSION,
    MDZ_LONE_SIGN
};

/* Each topic of a count has 128 weights. */
typedef enum mdsi_mdz_count {
    MDZ_BUDGET,
    MDZ_TEXT_INDEX,
    MDZ_COLOR_INDEX,
    MDZ_RECENT_INDEX,
    MDZ_PAGE_DIGITS,
    MDZ_GRID_DIGITS,
    MDZ_DIGITS,
    MDZ_EXPONENT,
    MDZ_FRACTION,
    MDZ_PIECES,
    MDZ_ROUND_NUDGE,
    MDZ_REAL_NUDGE,
    MDZ_POINT_NUDGE, /* one for each base of a coordinate */
    MDZ_COUNT_TOPICS = MDZ_POINT_NUDGE + 6
} mdsi_mdz_count;

/* clang-format off */
#define MDZ_TABLES(TABLE) \
    TABLE(FLAG, MDZ_FLAG_TOPICS * 4) \
    TABLE(COUNT, MDZ_COUNT_TOPICS * 128) \
    TABLE(KEYWORD, 7 * 8) \
    TABLE(REAL_FORM, 7 * 4 * 3) \
    TABLE(COLOR_BYTE, 2 * 256) \
    TABLE(COLOR_LIKE, 4 * 2 * 3) \
    TABLE(TEXT_BYTE, 256) \
    TABLE(TEXT_LIKE, 3 * 8 * 3) \
    TABLE(TEXT_HASH, 2048) \
    TABLE(TYPE_HEADING, 9 * 3 * 10) \
    TABLE(TYPE_PAIR, 9 * 9 * 8) \
    TABLE(TYPE_ECHO, 2 * 5 * 9 * 8) \
    TABLE(TYPE_HOME, 18 * 8) \
    TABLE(CLOSE_HOME, 9 * 18) \
    TABLE(CLOSE_COUNT, 8 * 2 * 2) \
    TABLE(CLOSE_ECHO, 2 * 5 * 2 * 2) \
    TABLE(CLOSE_REACH, 9 * 2) \
    TABLE(SIGN_ROLE, 16 * 3 * 4 * 2) \
    TABLE(SIGN_ECHO, 2 * 5 * 3 * 2 * 2) \
    TABLE(SIGN_HOME, 4 * 9 * 4 * 2) \
    TABLE(SIGN_LAST, 4 * 4 * 9 * 4 * 2) \
    TABLE(SIGN_PLACES, 4 * 2 * 16 * 2) \
    TABLE(SIZE_NODE, 46 * 14) \
    TABLE(SIZE_SCALE, 6 * 32) \
    TABLE(SIZE_LIST, 3 * 3 * 3 * 25) \
    TABLE(SIZE_ROUND, 2 * 3 * 2 * 49) \
    TABLE(SIZE_AGREE, 2 * 256) \
    TABLE(SIZE_GUESS, 2 * 4 * 8 * 3 * 13) \
    TABLE(MODE_OWN, 2 * 3 * 6 * 4) \
    TABLE(MODE_TWIN, 2 * 2 * 6 * 4) \
    TABLE(MODE_CHORD, 3 * 4 * 4 * 4) \
    TABLE(SMOOTH, 9 * 3 + 2 * 5 * 2) \
    TABLE(LEVEL_TYPE, 8 * 7) \
    TABLE(LEVEL_TWIN, 2 * 9 * 7) \
    TABLE(LEVEL_CHORD, 12 * 7) \
    TABLE(VALUE_SIGN, 12 * 4 * 2) \
    TABLE(VALUE_TWIN, 12 * 9 * 2) \
    TABLE(DEGREE, 4 * 4 * 4) \
    TABLE(CONTINUITY, 4 * 4 * 4 * 4) \
    TABLE(BASE_KNOWN, 3 * 8 * 5) \
    TABLE(BASE_LAST, 3 * 6 * 5) \
    TABLE(BASE_ROLE, 2 * 4 * 2 * 5) \
    TABLE(COPY_LIKE, 2 * 3)
/* clang-format on */

/* MDZ_NAME is the index of a table's first weight. */
#define MDZ_BOUNDS(name, size) MDZ_##name, MDZ_LAST_OF_##name = MDZ_##name - 1 + (size),
enum { MDZ_TABLES(MDZ_BOUNDS) MDZ_PRIORS };

/* The last tables have no priors: they start from zeros. */
enum {
    MDZ_HASHED = MDZ_PRIORS,
    MDZ_HASH_BITS = 12,
    MDZ_MORE_FLAGS = MDZ_HASHED + (1 << MDZ_HASH_BITS),
    MDZ_WEIGHTS = MDZ_MORE_FLAGS + 4 * (MDZ_ALL_FLAG_TOPICS - MDZ_FLAG_TOPICS)
};

#endif
