/* The date for the headers of files. */
#include "formats/common/text/number.h"
#include "formats/common/text/text.h"
#include <stdlib.h>
#include <time.h>

#define LAST_SECOND_OF_9999 INT64_C(253402300799)

mdsi_date mdsi_date_now(void) {
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    int64_t seconds = 0;
    const char *end = fixed ? mdsi_integer_parse(fixed, &seconds) : NULL;
    const bool given = end && *end == '\0' && seconds >= 0 && seconds <= LAST_SECOND_OF_9999;
    const time_t now = given ? (time_t)seconds : time(NULL);
    struct tm parts = {0};
    (void)gmtime_r(&now, &parts);
    return (mdsi_date){parts.tm_year + 1900, parts.tm_mon + 1, parts.tm_mday,
                       parts.tm_hour,        parts.tm_min,     parts.tm_sec};
}
