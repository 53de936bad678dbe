/* The files of web/page, which the build embeds. */
#pragma once

#include "base/bytes.h"

struct page_file {
    const char *name;
    struct bytes content;
};

/* Ends with an entry without a name. */
extern const struct page_file page_files[];
