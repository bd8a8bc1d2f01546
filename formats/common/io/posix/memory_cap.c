#include "formats/common/io/memory_cap.h"

#include <sys/resource.h>

/* The bytes that a conversion takes for a control point, when every curve is one line, and for a
 * byte of input, beside its curves. */
enum { BYTES_A_POINT = 512, BYTES_AN_INPUT_BYTE = 8 };

static size_t affordable(size_t usual, rlim_t bytes_each) {
    static const int resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t i = 0; i < 2; i++) {
        struct rlimit cap;
        if (getrlimit(resources[i], &cap) == 0 && cap.rlim_cur != RLIM_INFINITY &&
            cap.rlim_cur / bytes_each < usual) {
            usual = (size_t)(cap.rlim_cur / bytes_each);
        }
    }
    return usual;
}

size_t mdsi_affordable_points(size_t usual) {
    return affordable(usual, BYTES_A_POINT);
}

size_t mdsi_affordable_input(size_t usual) {
    return affordable(usual, BYTES_AN_INPUT_BYTE);
}
