/* What the tests of the codecs share. */
#pragma once

#include "codecs/catalog.h"
#include "codecs/responder.h"

#define CODEC_ADDRESS 1

/* A test whose `*state` is the catalog of the built-in profiles, which the next two make. */
#define CATALOG_TEST(name) static void name(void **state)
int codec_set_up(void **state);
int codec_tear_down(void **state);

/* These fail the test where they would return NULL or false. */
const struct profile *codec_profile(const struct catalog *catalog, const char *id);
const struct setting *codec_setting(const struct catalog *catalog, const char *id,
                                    const char *name);
struct change codec_change(const struct setting *setting, const char *text);

/* A catalog of the one profile in `text`, which must have no mistake. */
struct catalog *codec_parse_profile(const char *text);

/* Bytes as a profile spells them. */
struct data codec_data(const char *spelling);
void codec_assert_data(const struct data *data, const char *spelling);

/* The responder's answer, with both frames built and parsed on the way. */
struct frame codec_exchange(struct responder *responder, const struct request *request);

struct data codec_read(struct responder *responder, const struct operation *operation);

/* Reads first where the frame is shared, and asserts that each step is acknowledged. */
void codec_write(struct responder *responder, const struct change *change);

/* The decoded value, "None" if it is unknown, or else "absent" or "foreign". */
struct value codec_decode(const struct setting *setting, const struct data *data);
void codec_assert_decodes(const struct setting *setting, const char *data, const char *expected);

/* The verdict on the last frame in `input`, after a read of the setting. Nothing is flushed. */
enum verdict codec_verdict(const struct catalog *catalog, const char *profile, const char *name,
                           struct bytes input);
