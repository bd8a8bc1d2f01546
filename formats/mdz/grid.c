#include "formats/mdz/grid.h"

#include "formats/common/text/number.h"

/* Every step divides the next power of ten, so that round coordinates stay as they are. */
static const int64_t decade_parts[MDZ_RUNGS_A_DECADE] = {20, 40, 50, 80, 100};

enum { MAX_DECIMALS = 9, MAX_DECADE = 150 };

mdsi_mdz_grid mdsi_mdz_rung(int rung) {
    const int place = (rung % MDZ_RUNGS_A_DECADE + MDZ_RUNGS_A_DECADE) % MDZ_RUNGS_A_DECADE;
    int decade = (rung - place) / MDZ_RUNGS_A_DECADE;
    int64_t parts = decade_parts[place];
    if (decade < 0 && parts % 10 == 0) {
        parts /= 10;
        decade++;
    }
    for (int i = 0; i < MAX_DECIMALS && decade > 0; i++, decade--) {
        parts *= 10;
    }
    return (mdsi_mdz_grid){mdsi_decimal_value((mdsi_decimal){1, -decade}), parts};
}

int mdsi_mdz_rung_for(double step) {
    const double decade = fmax(-MAX_DECADE, fmin(MAX_DECADE, floor(-log10(step)) - 2));
    int rung = (int)decade * MDZ_RUNGS_A_DECADE;
    for (int i = 0; i < 3 * MDZ_RUNGS_A_DECADE; i++, rung++) {
        const mdsi_mdz_grid grid = mdsi_mdz_rung(rung);
        if (mdsi_mdz_value(&grid, 1) <= step) {
            break;
        }
    }
    return rung;
}
