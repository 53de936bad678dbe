/* Bytes as a profile writes them, "0F (001PWS) 00*3 xN", in which some bits may be left open. */
#pragma once

#include "base/document.h"
#include "base/error.h"
#include "codecs/wire.h"

struct pattern {
    uint8_t bytes[FRAME_DATA_MAX]; /* open bits are 0 */
    uint8_t mask[FRAME_DATA_MAX];  /* the bits that are given */
    size_t length;
};

struct pattern_rules {
    unsigned slot;    /* what "N" stands for; 0 if it is not allowed */
    bool may_be_open; /* whether "x" is allowed */
};

/* Follows the conventions of the node_ checks in document.h. */
bool pattern_load(const struct node *node, struct pattern_rules rules, struct pattern *pattern,
                  struct problems *problems);

/* The same for a whole frame, in which nothing is open. */
bool pattern_load_frame(const struct node *node, uint8_t bytes[FRAME_SIZE_MAX], size_t *length,
                        struct problems *problems);

/* The same for a frame that is not in a file. */
bool pattern_parse_frame(const char *text, uint8_t bytes[FRAME_SIZE_MAX], size_t *length,
                         struct error *error);

/* Whether `data` starts with the pattern. */
bool pattern_matches(const struct pattern *pattern, const struct data *data);

/* Sets the given bits, as far as `data` goes. */
void pattern_overlay(const struct pattern *pattern, struct data *data);

struct data pattern_data(const struct pattern *pattern);

/* Hex digits alone, with or without "0x". */
bool pattern_parse_hex(const char *text, uint64_t maximum, uint64_t *number);
