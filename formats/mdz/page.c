#include "formats/mdz/page.h"

#include "formats/mdz/memory.h"
#include "lib/base/memory.h"
#include <stdlib.h>
#include <string.h>

enum { SHARED_PHRASE, LETTER_PHRASE, NUMBER_PHRASE, SLOTS_A_NAME = 512, NEARBY = 64 };

typedef struct page {
    mdsi_mdz_coder coder;
    char name[MDZ_LONGEST_NAME + 1]; /* the last one, as the next is written over it */
    uint64_t cursors[2];             /* each is one more than a drawing that was named */
    bool was_second;
} page;

/* What a name has before the letter in hand. */
typedef struct spelling {
    uint32_t recent; /* its last four bytes, the latest lowest */
    uint32_t word, last_word;
    uint32_t novel; /* a hash of the bytes since it left the last name */
} spelling;

bool mdsi_mdz_is_name(const char *name) {
    for (const char *part = name;; part++) {
        const size_t length = strcspn(part, "/");
        if (length <= 2 && strspn(part, ".") == length) {
            return false;
        }
        part += length;
        if (!*part) {
            return part - name <= MDZ_LONGEST_NAME;
        }
    }
}

/* `old` is the last name's byte in this place while they agree, and else 256. */
static void begin_letter(mdsi_mdz_coder *coder, uint32_t kind, const spelling *so_far,
                         uint32_t old) {
    const uint32_t low = so_far->recent;
    const uint32_t shared = kind == SHARED_PHRASE ? old : 256;
    uint32_t keys[MDZ_KEYS] = {low & 0xFFFF,
                               low & 0xFFFFFF,
                               so_far->word,
                               mdsi_mdz_mix(so_far->word, so_far->last_word),
                               mdsi_mdz_mix(so_far->novel, old),
                               low & 0xFF,
                               low};
    for (int i = 0; i < MDZ_KEYS; i++) {
        keys[i] = mdsi_mdz_mix(keys[i], shared);
    }
    mdsi_mdz_begin(coder, kind, keys);
}

static void spell_on(spelling *so_far, uint8_t byte) {
    so_far->recent = so_far->recent << 8 | byte;
    so_far->word = mdsi_mdz_mix(so_far->word, byte);
    if (byte < '0' || byte == '_') {
        so_far->last_word = so_far->word;
        so_far->word = 0;
    }
}

static uint8_t code_letter(mdsi_mdz_coder *coder, uint32_t old, uint8_t byte) {
    int node = 1;
    for (int place = 7; place >= 0; place--) {
        const int like = old < 256 ? mdsi_mdz_expected_bit((int)old, node, place) : 0;
        const int features[] = {MDZ_TEXT_BYTE + node, MDZ_HASHED + place * 3 + like};
        node = 2 * node + mdsi_mdz_bit(coder, features, 2, byte >> place & 1);
    }
    return (uint8_t)node;
}

/* The start that it shares with the last name, and then the rest, up to its NUL. */
static void code_name(page *state, const char *given) {
    mdsi_mdz_coder *coder = &state->coder;
    uint8_t *name = (uint8_t *)state->name;
    spelling so_far = {0};
    size_t length = 0;
    for (; name[length]; spell_on(&so_far, name[length++])) {
        /* Towards the end of the last name, they are likelier to part. */
        const size_t left = strnlen(state->name + length, 15);
        const int feature = MDZ_HASHED + 32 + (int)left;
        so_far.novel = mdsi_mdz_mix(name[length + 1], (uint32_t)left);
        begin_letter(coder, SHARED_PHRASE, &so_far, name[length]);
        if (!mdsi_mdz_bit(coder, &feature, 1, given && given[length] == state->name[length])) {
            break;
        }
    }
    so_far.novel = 0;
    for (uint32_t old = name[length]; !coder->damaged; old = 256) {
        begin_letter(coder, LETTER_PHRASE, &so_far, old);
        name[length] = code_letter(coder, old, given ? (uint8_t)given[length] : 0);
        coder->damaged = coder->damaged || (old < 256 && name[length] <= old) ||
                         (name[length] && length == MDZ_LONGEST_NAME);
        if (!name[length]) {
            break;
        }
        so_far.novel = mdsi_mdz_mix(so_far.novel, name[length]);
        spell_on(&so_far, name[length++]);
    }
    coder->damaged = coder->damaged || !mdsi_mdz_is_name(state->name);
}

static uint64_t distance(uint64_t a, uint64_t b) {
    return a < b ? b - a : a - b;
}

/* The first cursor follows the order of the drawings, and the second jumps to those that repeat. */
static size_t code_number(page *state, const mdsi_mdz_entry *given) {
    mdsi_mdz_coder *coder = &state->coder;
    const uint64_t wanted = given ? given->drawing : 0;
    mdsi_mdz_begin(coder, NUMBER_PHRASE, (const uint32_t[MDZ_KEYS]){0});
    state->was_second =
        mdsi_mdz_code_flag(coder, MDZ_SECOND_CURSOR, state->was_second,
                           given && given->repeats && distance(wanted, state->cursors[0]) > NEARBY);
    uint64_t *cursor = &state->cursors[state->was_second];
    const uint64_t folded = mdsi_mdz_code_count(coder, MDZ_BUDGET + state->was_second,
                                                2 * distance(wanted, *cursor) - (wanted < *cursor));
    const uint64_t drawing = folded % 2 ? *cursor - folded / 2 - 1 : *cursor + folded / 2;
    coder->damaged = coder->damaged || drawing > UINT32_MAX;
    *cursor = drawing + 1;
    return (size_t)drawing;
}

mds_status mdsi_mdz_encode_page(const mdsi_mdz_entry *entries, size_t count, mdsi_mdz_bytes *result,
                                mds_error *error) {
    *result = (mdsi_mdz_bytes){0};
    page *state = calloc(1, sizeof *state);
    if (!state) {
        return mdsi_no_memory(error);
    }
    mdsi_mdz_coder *coder = &state->coder;
    mdsi_mdz_start_writing(coder, NULL);
    mdsi_mdz_code_memory(coder, count * SLOTS_A_NAME);
    for (size_t i = 0; i < count && !coder->no_memory; i++) {
        code_name(state, entries[i].name);
        code_number(state, &entries[i]);
    }
    mdsi_mdz_finish(coder);
    const bool failed = coder->no_memory;
    if (failed) {
        free(coder->output);
    } else {
        *result = (mdsi_mdz_bytes){coder->output, coder->size};
    }
    free(coder->memory);
    free(state);
    return failed ? mdsi_no_memory(error) : MDS_OK;
}

static void read_entries(page *state, size_t wanted, mdsi_mdz_entry *entries, char **names) {
    mdsi_mdz_coder *coder = &state->coder;
    size_t size = 0;
    size_t capacity = 0;
    for (size_t i = 0; i < wanted && !coder->no_memory; i++) {
        code_name(state, NULL);
        if (coder->damaged) {
            return;
        }
        entries[i] = (mdsi_mdz_entry){.drawing = code_number(state, NULL)};
        const size_t more = strlen(state->name) + 1;
        coder->no_memory = !MDSI_RESERVE(*names, capacity, size + more) || !*names;
        if (!coder->no_memory) {
            memcpy(*names + size, state->name, more);
            size += more;
        }
    }
    const char *name = *names;
    for (size_t i = 0; i < wanted && !coder->no_memory; i++, name += strlen(name) + 1) {
        entries[i].name = name;
    }
}

mds_status mdsi_mdz_decode_page(mdsi_mdz_bytes stream, size_t count, size_t wanted,
                                mdsi_mdz_entry *entries, char **names, mds_error *error) {
    *names = NULL;
    page *state = calloc(1, sizeof *state);
    if (!state) {
        return mdsi_no_memory(error);
    }
    mdsi_mdz_coder *coder = &state->coder;
    mdsi_mdz_start_reading(coder, stream.bytes, stream.size);
    mdsi_mdz_code_memory(coder, 0);
    read_entries(state, wanted, entries, names);
    if (wanted == count) {
        mdsi_mdz_finish(coder);
    }
    const bool failed = coder->no_memory;
    if (failed || coder->damaged) {
        free(*names);
        *names = NULL;
    }
    free(coder->memory);
    free(state);
    return failed ? mdsi_no_memory(error) : MDS_OK;
}
