/* Any text in ASCII, by the escapes of ISO 10303-21. IGES has none of its own, and borrows the
 * two that no ordinary name contains: \X2\ and \X4\. */
#ifndef MDSI_ESCAPES_H
#define MDSI_ESCAPES_H

#include <stdbool.h>
#include <stddef.h>

/* Both return a new string for free(), or NULL if memory runs out. With `step`, the text is what
 * stands between the apostrophes of a STEP string. */
char *mdsi_escape(const char *text, bool step);

/* The result is UTF-8. Bytes outside ASCII are taken as mdsi_text_to_utf8 takes them. */
char *mdsi_unescape(const char *text, size_t length, bool step);

#endif
