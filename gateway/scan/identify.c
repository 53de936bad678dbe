#include "gateway/scan/identify.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "codecs/kinship.h"

#define PROBE_TRIES 2

struct answer {
    const struct operation *probe;
    bool is_given;
    struct data data;
};

struct identification {
    struct blocking_line *line;
    const struct catalog *catalog;
    unsigned address;

    /* Kept so that a probe which several profiles share is sent only once. */
    struct answer *answers;
    size_t answer_count;
};

const struct operation *scan_first_probe(const struct profile *profile)
{
    for (size_t i = 0; i < profile->probe_count; i++) {
        if (profile->probes[i] == profile->power->operation)
            return profile->probes[i];
    }
    return profile->probes[0];
}

static uint32_t code_of(const struct operation *operation)
{
    struct reading reading;

    reading_start(&reading, operation, 0);
    return reading.request.frame.code;
}

static enum exchange read_probe(const struct identification *identification,
                                const struct operation *probe, struct data *data)
{
    return blocking_line_read(identification->line, probe, identification->address, data);
}

/* A marker with the probe's own code would not do, since a late reply could pass for its answer. */
static bool get_in_step(const struct identification *identification, const struct operation *probe)
{
    const struct operation *marker = scan_first_probe(probe->profile);
    const int tries = code_of(probe) == code_of(marker) ? 0 : PROBE_TRIES;
    struct data data;

    blocking_line_follow(identification->line, marker);
    for (int i = 0; i < tries && !blocking_line_is_in_step(identification->line); i++)
        read_probe(identification, marker, &data);
    return blocking_line_is_in_step(identification->line);
}

static struct answer ask(struct identification *identification, const struct operation *probe)
{
    struct answer answer = {.probe = probe};
    enum exchange outcome = EXCHANGE_SILENT;

    if (!get_in_step(identification, probe))
        return answer;
    for (int tries = 0; tries < PROBE_TRIES && outcome == EXCHANGE_SILENT; tries++)
        outcome = read_probe(identification, probe, &answer.data);
    answer.is_given = outcome == EXCHANGE_ANSWERED;
    return answer;
}

/* Asks only if the same read has not been sent before. The result is valid until the next call. */
static const struct answer *answer_to(struct identification *identification,
                                      const struct operation *probe)
{
    size_t index = 0;

    while (index < identification->answer_count &&
           !kinship_is_same_read(identification->answers[index].probe, probe))
        index++;
    if (index == identification->answer_count) {
        identification->answers = memory_resize(
            identification->answers, ++identification->answer_count, sizeof(struct answer));
        identification->answers[index] = ask(identification, probe);
    }
    return &identification->answers[index];
}

static bool is_name(const struct setting *setting)
{
    return !setting->is_numeric && setting->label_count == 0 &&
           (setting->kind == KIND_SENSOR || setting->kind == KIND_TEXT);
}

/* What a display says to the probes of one profile. */
struct evidence {
    const struct profile *profile;
    struct value name; /* the one that the profile lists, or else the model, or else the first */
    bool is_listed;
    bool can_ask_name;
    bool has_answered; /* a probe other than the first */
};

static void take_names(const struct catalog *catalog, struct evidence *evidence,
                       const struct operation *probe, const struct answer *answer)
{
    for (size_t i = 0; i < probe->setting_count && !evidence->is_listed; i++) {
        const struct setting *setting = &probe->settings[i];
        struct value name = {0};

        evidence->can_ask_name |= is_name(setting);
        if (is_name(setting) && answer->is_given)
            setting_decode(setting, &answer->data, &name);
        if (!value_is_known(&name))
            continue;
        evidence->is_listed = catalog_lists_model(catalog, evidence->profile, name.text);
        if (evidence->is_listed || !value_is_known(&evidence->name) ||
            setting == evidence->profile->model)
            evidence->name = name;
    }
}

static struct evidence gather(struct identification *identification, const struct profile *profile)
{
    struct evidence evidence = {.profile = profile};

    for (size_t i = 0; i < profile->probe_count && !evidence.is_listed; i++) {
        if (profile->probes[i] == scan_first_probe(profile))
            continue;

        const struct answer *answer = answer_to(identification, profile->probes[i]);

        evidence.has_answered |= answer->is_given;
        take_names(identification->catalog, &evidence, profile->probes[i], answer);
    }
    return evidence;
}

/* A profile whose `models` has no "*" is for exactly those models. A display that speaks its wire
 * format but reports no such name is therefore not taken for one of them. */
static bool needs_its_name(const struct evidence *evidence)
{
    const struct profile *profile = evidence->profile;

    for (size_t i = 0; i < profile->model_count; i++) {
        if (strchr(profile->models[i], '*'))
            return false;
    }
    return evidence->can_ask_name && profile->model_count > 0;
}

/* Chooses for a display whose name no profile lists. Two families of one maker can still be told
 * apart if one of them has power as its only probe. LG's signage answers further probes, and its
 * televisions do not. */
static const struct profile *choose_without_name(const struct evidence *candidates, size_t count)
{
    if (count == 1)
        return needs_its_name(candidates) ? NULL : candidates->profile;
    if (count != 2 ||
        !text_equal(candidates[0].profile->manufacturer, candidates[1].profile->manufacturer))
        return NULL;

    const bool is_first_plain = candidates[0].profile->probe_count == 1;
    const struct evidence *plain = &candidates[is_first_plain ? 0 : 1];
    const struct evidence *rich = &candidates[is_first_plain ? 1 : 0];

    if (plain->profile->probe_count != 1 || rich->profile->probe_count <= 1)
        return NULL;
    return rich->has_answered ? rich->profile : plain->profile;
}

/* `earlier` counts the candidates so far. With a second one, the family is no longer clear. */
static void add_candidate(struct identity *identity, const struct profile *profile, size_t earlier)
{
    text_append(identity->candidates, sizeof identity->candidates, "%s%s", earlier ? ", " : "",
                profile->id);
    identity->profile = earlier ? NULL : profile;
}

static void conclude(struct identity *identity, const struct evidence *candidates, size_t count)
{
    size_t kept = 0;

    for (size_t i = 0; i < count; i++)
        identity->is_listed |= candidates[i].is_listed;
    for (size_t i = 0; i < count; i++) {
        if (identity->is_listed && !candidates[i].is_listed)
            continue;
        if (!value_is_known(&identity->model))
            identity->model = candidates[i].name;
        add_candidate(identity, candidates[i].profile, kept++);
    }
    if (!identity->is_listed)
        identity->profile = choose_without_name(candidates, count);
}

/* Two dialects of text may have the first probe in common, and its answer too, as Sharp's do. */
static bool may_be_speaking(const struct identification *identification,
                            const struct profile *profile, const struct operation *first_probe)
{
    struct data data;

    if (kinship_shares_frame(profile->wire, first_probe->profile->wire))
        return true;
    return profile->wire->is_text && kinship_is_same_read(scan_first_probe(profile), first_probe) &&
           read_probe(identification, scan_first_probe(profile), &data) == EXCHANGE_ANSWERED;
}

/* A user's extension of a family counts as one too, unless it has a wire format to itself. */
static bool is_variant(const struct catalog *catalog, const struct profile *profile)
{
    for (size_t i = 0; profile->extends_built_in && i < catalog_count(catalog); i++) {
        const struct profile *other = catalog_profile(catalog, i);

        if (wire_equal(other->wire, profile->wire) && !other->extends_built_in)
            return true;
    }
    return profile->variant_of != NULL;
}

struct identity scan_identify(struct blocking_line *line, const struct catalog *catalog,
                              const struct operation *first_probe, unsigned address)
{
    struct identification identification = {.line = line, .catalog = catalog, .address = address};
    struct identity identity = {.address = address,
                                .has_address = wire_has_addresses(first_probe->profile->wire)};
    struct evidence *candidates = memory_allocate(catalog_count(catalog), sizeof *candidates);
    size_t count = 0;

    for (size_t i = 0; i < catalog_count(catalog); i++) {
        const struct profile *profile = catalog_profile(catalog, i);

        if (!may_be_speaking(&identification, profile, first_probe))
            continue;
        candidates[count] = gather(&identification, profile);

        /* Only its model tells a variant from its family. */
        count += !is_variant(catalog, profile) || candidates[count].is_listed;
    }
    conclude(&identity, candidates, count);
    blocking_line_follow(line, NULL);
    free(candidates);
    free(identification.answers);
    return identity;
}

struct identity scan_identify_by_format(const struct catalog *catalog,
                                        const struct wire_format *wire, unsigned address)
{
    struct identity identity = {.address = address, .has_address = wire_has_addresses(wire)};
    size_t count = 0;

    for (size_t i = 0; i < catalog_count(catalog); i++) {
        if (wire_equal(catalog_profile(catalog, i)->wire, wire) &&
            !is_variant(catalog, catalog_profile(catalog, i)))
            add_candidate(&identity, catalog_profile(catalog, i), count++);
    }
    return identity;
}
