#include "formats/common/text/text.h"
#include "tests/support/support.h"

Test(text, every_character_goes_to_utf8_and_back) {
    for (uint32_t code = 0; code <= 0x110000; code++) {
        char bytes[4];
        const size_t length = mdsi_utf8_put(code, bytes);
        const char *next = bytes;
        const bool character = code < 0xD800 || (code >= 0xE000 && code < 0x110000);
        assert_near(mdsi_utf8_next(&next, bytes + length), character ? code : 0xFFFD, 0);
        assert_near(next == bytes + length && mdsi_utf8_is_valid(bytes, length), true, 0);
    }
    char bytes[5] = {0};
    mdsi_utf8_put(0x1F422, bytes);
    cr_assert_str_eq(bytes, "\U0001F422");
}

Test(text, malformed_utf8_is_found_and_skipped_a_byte_at_a_time) {
    static const char *const cases[] = {"\x80",         "\xC0\xAF", "\xE0\x80\xAF",
                                        "\xED\xA0\x80", "\xE2\x82", "\xF4\x90\x80\x80",
                                        "\xC3(",        "\xFF"};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        const char *next = cases[i];
        cr_assert(mdsi_utf8_next(&next, next + strlen(next)) == 0xFFFD && next == cases[i] + 1);
        cr_assert(!mdsi_utf8_is_valid(cases[i], strlen(cases[i])));
    }
    cr_assert(!mdsi_utf8_is_valid("a long run of ASCII \xFF and more of it", 35));
}

Test(text, legacy_encodings_become_utf8) {
    static const char *const cases[][3] = {{"Größe", NULL, "Größe"},
                                           {"Gr\xF6\xDF\x80", NULL, "Größ€"},
                                           {"\xF6", "no such encoding", "ö"},
                                           {"\xD1\xEB\xEE\xE9", "CP1251", "Слой"},
                                           {"\x90\x7D\x96", "CP932", "図\uFFFD"},
                                           {"a\xFFz", "UTF-8", "a\uFFFDz"},
                                           {"", NULL, ""},
                                           {"", "CP1251", ""}};
    for (size_t i = 0; i < MDSI_COUNT(cases); i++) {
        size_t length = 99;
        char *text = mdsi_text_to_utf8(cases[i][0], strlen(cases[i][0]), cases[i][1], &length);
        cr_assert_str_eq(text, cases[i][2]);
        cr_assert_eq(length, strlen(cases[i][2]));
        free(text);
    }
}

Test(text, our_windows_1252_is_that_of_iconv) {
    char bytes[1000];
    for (size_t i = 0; i < sizeof bytes; i++) {
        const char byte = (char)(0x80 + i % 128);
        bytes[i] = (char)(strchr("\x81\x8D\x8F\x90\x9D", byte) ? '?' : byte);
    }
    char *ours = mdsi_text_to_utf8(bytes, sizeof bytes, NULL, NULL);
    char *theirs = mdsi_text_to_utf8(bytes, sizeof bytes, "CP1252", NULL);
    cr_assert_str_eq(ours, theirs);
    free(ours);
    free(theirs);
}

Test(text, words_match_whole_in_any_case) {
    cr_assert(mdsi_text_is("LiNe,", 4, "lInE"));
    cr_assert(!mdsi_text_is("line", 3, "line") && !mdsi_text_is("lines", 5, "line"));
    cr_assert(!mdsi_text_is("a\0", 2, "a") && !mdsi_text_is("[", 1, "{"));
}

Test(text, the_date_follows_source_date_epoch_if_it_is_a_date) {
    setenv("SOURCE_DATE_EPOCH", "951827696", 1);
    const mdsi_date date = mdsi_date_now();
    cr_assert(date.year == 2000 && date.month == 2 && date.day == 29 && date.hour == 12 &&
              date.minute == 34 && date.second == 56);
    setenv("SOURCE_DATE_EPOCH", "1x", 1);
    cr_assert_geq(mdsi_date_now().year, 2024);
}
