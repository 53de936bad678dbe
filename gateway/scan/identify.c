#include "gateway/scan/identify.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

#define TRIES 2

struct answer {
    const struct operation *probe;
    bool is_given;
    struct data data;
};

struct identification {
    struct dialogue *dialogue;
    const struct operation *greeting;
    unsigned address;
    bool is_reply_owed; /* a reply to an earlier read may still come */

    /* So that a read which several profiles have is sent once. */
    struct answer *answers;
    size_t answer_count;
};

const struct operation *scan_greeting(const struct profile *profile)
{
    for (size_t i = 0; i < profile->probe_count; i++) {
        if (profile->probes[i] == profile->power->operation)
            return profile->probes[i];
    }
    return profile->probe_count > 0 ? profile->probes[0] : NULL;
}

static struct frame read_of(const struct operation *operation)
{
    struct reading reading;

    reading_start(&reading, operation, operation->profile->wire->lowest_address);
    return reading.request.frame;
}

bool scan_is_same_read(const struct operation *first, const struct operation *second)
{
    const struct frame one = read_of(first);
    const struct frame other = read_of(second);

    return first->profile->wire == second->profile->wire && one.code == other.code &&
           one.data.length == other.data.length &&
           memcmp(one.data.bytes, other.data.bytes, one.data.length) == 0;
}

/* Some replies do not repeat their selector, so a late one would pass for the next read's. A
 * display replies in order: once it has answered a read with another code, nothing is owed. */
static bool settle_owed_reply(struct identification *identification, const struct operation *probe)
{
    struct data data;

    if (read_of(probe).code == read_of(identification->greeting).code)
        return !identification->is_reply_owed;
    for (int tries = 0; tries < TRIES && identification->is_reply_owed; tries++)
        identification->is_reply_owed =
            dialogue_read(identification->dialogue, identification->greeting,
                          identification->address, &data) != DIALOGUE_ANSWERED;
    return !identification->is_reply_owed;
}

static struct answer ask(struct identification *identification, const struct operation *probe)
{
    struct answer answer = {.probe = probe};
    enum dialogue_outcome outcome = DIALOGUE_SILENT;

    if (!settle_owed_reply(identification, probe))
        return answer;
    for (int tries = 0; tries < TRIES && outcome == DIALOGUE_SILENT; tries++) {
        outcome =
            dialogue_read(identification->dialogue, probe, identification->address, &answer.data);

        /* A refusal names no code, so it may itself be a late one. */
        identification->is_reply_owed |= outcome != DIALOGUE_ANSWERED;
    }
    answer.is_given = outcome == DIALOGUE_ANSWERED;
    return answer;
}

static struct value read_text(struct identification *identification, const struct setting *setting)
{
    struct value value = {0};
    size_t index = 0;

    while (index < identification->answer_count &&
           !scan_is_same_read(identification->answers[index].probe, setting->operation))
        index++;
    if (index == identification->answer_count) {
        identification->answers = memory_resize(
            identification->answers, ++identification->answer_count, sizeof(struct answer));
        identification->answers[index] = ask(identification, setting->operation);
    }
    if (identification->answers[index].is_given)
        setting_decode(setting, &identification->answers[index].data, &value);
    return value;
}

/* Whether a probe gives a name that the profile lists. `name` is that one, or else the first. */
static bool reports_listed_name(struct identification *identification,
                                const struct profile *profile, struct value *name)
{
    for (size_t i = 0; i < profile->probe_count; i++) {
        const struct operation *probe = profile->probes[i];

        for (size_t j = 0; j < probe->setting_count; j++) {
            const struct setting *setting = &probe->settings[j];
            struct value text;
            bool is_listed;

            if (setting->is_numeric || setting->label_count > 0 ||
                (setting->kind != KIND_SENSOR && setting->kind != KIND_TEXT))
                continue;
            text = read_text(identification, setting);
            is_listed = value_is_known(&text) && profile_has_model(profile, text.text);
            if (is_listed || !value_is_known(name))
                *name = text;
            if (is_listed)
                return true;
        }
    }
    return false;
}

struct identity scan_identify(struct dialogue *dialogue, const struct catalog *catalog,
                              const struct operation *greeting, unsigned address)
{
    struct identification identification = {
        .dialogue = dialogue, .greeting = greeting, .address = address};
    struct identity identity = {.address = address};
    size_t candidate_count = 0;

    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);
        struct value name = {0};
        bool is_listed;

        if (profile->wire != greeting->profile->wire)
            continue;
        is_listed = reports_listed_name(&identification, profile, &name);
        if (identity.is_listed && !is_listed)
            continue;

        /* The first profile that lists the name puts those that do not out of the running. */
        if (is_listed && !identity.is_listed) {
            identity = (struct identity){.address = address, .is_listed = true};
            candidate_count = 0;
        }
        if (!value_is_known(&identity.model))
            identity.model = name;
        text_append(identity.candidates, sizeof identity.candidates, "%s%s",
                    candidate_count > 0 ? ", " : "", profile->id);
        identity.profile = ++candidate_count == 1 ? profile : NULL;
    }
    free(identification.answers);
    return identity;
}
