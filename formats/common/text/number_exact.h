/* The rare decimal so near the middle of two doubles that only exact arithmetic can round it. */
#ifndef MDSI_NUMBER_EXACT_H
#define MDSI_NUMBER_EXACT_H

#include <stdint.h>

/* The bits of the double nearest to 0.DIGITS * 10^point, given that they are `below` or
 * `below + 1`. The digits, of which the first is not 0, lie before `end`; a '.' is skipped. */
uint64_t mdsi_round_exactly(const char *digits, const char *end, int point, uint64_t below);

#endif
