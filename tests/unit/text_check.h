/* What the tests of the text format share. */
#pragma once

#include "codec_check.h"

/* What the gateway makes of `bytes` after it has read the setting, or written `value` to it unless
 * that is NULL: the value, "ok", "refused", "not now" or "nothing". An earlier read had no echo. */
struct value text_check_outcome(const struct setting *setting, const char *value,
                                const char *bytes);

/* The bytes of that read or write. */
struct value text_check_request(const struct setting *setting, const char *value);

#define assert_outcome(setting, value, bytes, expected)                                            \
    assert_string_equal(text_check_outcome(setting, value, bytes).text, expected)
#define assert_request(setting, value, expected)                                                   \
    assert_string_equal(text_check_request(setting, value).text, expected)
