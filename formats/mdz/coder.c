#include "formats/mdz/decision.h"

#include "lib/base/memory.h"

const int8_t mdsi_mdz_priors[MDZ_WEIGHTS] = {
#include "formats/mdz/priors.inc"
};

const int32_t mdsi_mdz_logistic[] = {
    32768, 36843, 40793, 44511, 47911, 50941, 53581, 55834, 57724, 59287, 60565, 61598,
    62428, 63090, 63615, 64030, 64357, 64614, 64816, 64974, 65097, 65194, 65269, 65328,
    65374, 65410, 65438, 65459, 65476, 65489, 65500, 65508, 65514, 65519, 65523, 65526,
    65528, 65530, 65531, 65532, 65533, 65534, 65534, 65535, 65535, 65535};

static void start(mdsi_mdz_coder *coder, bool writing) {
    coder->writing = writing;
    coder->damaged = coder->no_memory = false;
    coder->range = UINT32_MAX;
    coder->code = 0;
    coder->low = 0;
    coder->input = coder->output = NULL;
    coder->size = coder->capacity = coder->position = 0;
    coder->observer = NULL;
    coder->memory = NULL;
    coder->trail = 0;
    for (size_t i = 0; i < MDZ_WEIGHTS; i++) {
        coder->weights[i] = mdsi_mdz_priors[i] * (MDZ_WEIGHT_ONE / MDZ_PRIOR_ONE);
    }
}

/* The stream leaves out its last three bytes, which are zeros. */
static uint32_t next_byte(mdsi_mdz_coder *coder) {
    const size_t position = coder->position++;
    coder->damaged = coder->damaged || position >= coder->size + 3;
    return position < coder->size ? coder->input[position] : 0;
}

static void put_byte(mdsi_mdz_coder *coder) {
    if (coder->no_memory || !MDSI_RESERVE(coder->output, coder->capacity, coder->size + 1)) {
        coder->no_memory = true;
        return;
    }
    if (coder->low >> 32) {
        for (size_t i = coder->size; i > 0 && ++coder->output[i - 1] == 0; i--) {
        }
    }
    coder->output[coder->size++] = (uint8_t)(coder->low >> 24);
    coder->low = (coder->low & 0xFFFFFF) << 8;
}

void mdsi_mdz_start_writing(mdsi_mdz_coder *coder, const mdsi_mdz_observer *observer) {
    start(coder, true);
    coder->observer = observer;
}

void mdsi_mdz_start_reading(mdsi_mdz_coder *coder, const uint8_t *input, size_t size) {
    start(coder, false);
    coder->input = input;
    coder->size = size;
    for (int i = 0; i < 4; i++) {
        coder->code = coder->code << 8 | next_byte(coder);
    }
    coder->damaged = coder->damaged || coder->code == UINT32_MAX;
}

void mdsi_mdz_finish(mdsi_mdz_coder *coder) {
    if (coder->writing) {
        coder->low += 0xFFFFFF;
        put_byte(coder);
    } else if (coder->position != coder->size + 3) {
        coder->damaged = true;
    }
}

void mdsi_mdz_refill(mdsi_mdz_coder *coder) {
    for (; coder->range < 1U << 24; coder->range <<= 8) {
        if (coder->writing) {
            put_byte(coder);
        } else {
            coder->code = coder->code << 8 | next_byte(coder);
        }
    }
}

bool mdsi_mdz_bit(mdsi_mdz_coder *coder, const int *features, int count, bool bit) {
    switch (count) {
    case 2:
        return mdsi_mdz_decide(coder, features, 2, bit);
    case 3:
        return mdsi_mdz_decide(coder, features, 3, bit);
    case 5:
        return mdsi_mdz_decide(coder, features, 5, bit);
    case 6:
        return mdsi_mdz_decide(coder, features, 6, bit);
    default:
        return mdsi_mdz_decide(coder, features, count, bit);
    }
}

uint64_t mdsi_mdz_raw(mdsi_mdz_coder *coder, int count, uint64_t value) {
    uint64_t result = 0;
    for (; coder->memory && count > 0; count--) {
        result = result << 1 | mdsi_mdz_remembered_bit(coder, NULL, 0, value >> (count - 1) & 1);
    }
    while (count > 0) {
        const int digits = count < 8 ? count : 8;
        const uint32_t last = (1U << digits) - 1;
        count -= digits;
        coder->range >>= digits;
        uint32_t part =
            coder->writing ? (uint32_t)(value >> count) & last : coder->code / coder->range;
        coder->damaged = coder->damaged || part > last;
        part &= last;
        if (coder->writing) {
            coder->low += (uint64_t)part * coder->range;
        } else {
            coder->code %= coder->range;
        }
        mdsi_mdz_refill(coder);
        result = result << digits | part;
    }
    return result;
}

int mdsi_mdz_choice(mdsi_mdz_coder *coder, const int *rows, int count, int width, int last,
                    int value) {
    for (int question = 0; question < last; question++) {
        int features[MDZ_MAX_FEATURES];
        for (int i = 0; i < count; i++) {
            features[i] = rows[i] + (question < width ? question : width - 1);
        }
        if (mdsi_mdz_bit(coder, features, count, value == question)) {
            return question;
        }
    }
    return last;
}

static bool lone_bit(mdsi_mdz_coder *coder, int feature, bool bit) {
    return mdsi_mdz_decide(coder, &feature, 1, bit);
}

bool mdsi_mdz_code_flag(mdsi_mdz_coder *coder, mdsi_mdz_flag topic, int context, bool flag) {
    const int table = topic < MDZ_FLAG_TOPICS ? MDZ_FLAG : MDZ_MORE_FLAGS - 4 * MDZ_FLAG_TOPICS;
    return lone_bit(coder, table + 4 * (int)topic + context, flag);
}

/* Zero or not, the length down a binary tree, then the digits: modelled in a value below 64. */
uint64_t mdsi_mdz_code_count(mdsi_mdz_coder *coder, int topic, uint64_t value) {
    const int row = MDZ_COUNT + 128 * topic;
    if (lone_bit(coder, row, value == 0)) {
        return 0;
    }
    const int wanted = mdsi_mdz_length(value | 1) - 1;
    int node = 1;
    for (int i = 5; i >= 0; i--) {
        node = 2 * node + lone_bit(coder, row + node, wanted >> i & 1);
    }
    const int digits = node & 63;
    if (digits > 5) {
        return UINT64_C(1) << digits | mdsi_mdz_raw(coder, digits, value);
    }
    node = 1;
    for (int i = digits - 1; i >= 0; i--) {
        node = 2 * node + lone_bit(coder, row + 64 + (1 << digits) + node, value >> i & 1);
    }
    return (uint64_t)node;
}
