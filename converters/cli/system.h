/* What the command asks of the operating system. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>

/* Called first. */
void cli_prepare_process(void);

int cli_core_count(void);

/* From any fixed moment. */
int64_t cli_milliseconds(void);

bool cli_messages_reach_a_terminal(void);

/* Between these, no other thread prints a message. They nest. */
void cli_lock_messages(void);
void cli_unlock_messages(void);

bool cli_path_exists(const char *path);
bool cli_is_folder(const char *path);

/* Whether both name one regular file. */
bool cli_is_same_file(const char *a, const char *b);

#endif
