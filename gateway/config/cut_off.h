/* Notices a file that has lost its content, as when an editor met a full disk. Such a file is still
 * valid, so a reload would remove its displays and clear their topics. */
#pragma once

#include "gateway/config/config.h"
#include "gateway/config/display_files.h"

/* Records in `config` what cut_off_check needs to know of the files that it was read from. It also
 * adds a warning for each file in displays.d that has no `displays` key and adds nothing else. */
void cut_off_note_files(struct config *config, const struct node *main_root,
                        const struct display_files *files);

/* Whether `next` may replace `running`. The error names the file that looks cut off. */
bool cut_off_check(const struct config *running, const struct config *next, struct error *error);
