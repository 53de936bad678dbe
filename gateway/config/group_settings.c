/* Which settings and inputs a group has: those that all its members have. */
#include "base/text.h"
#include "gateway/config/reader.h"

/* The member's own setting of the same name and kind, if it offers one. */
static const struct setting *find_counterpart(const struct exposed_settings *member,
                                              const struct setting *setting)
{
    const struct setting *own = setting->operation->profile == member->profile
                                    ? setting
                                    : profile_find_setting(member->profile, setting->name);

    return own && own->kind == setting->kind && exposed_has(member, own) ? own : NULL;
}

static bool offers_label(const struct exposed_settings *member, const struct setting *input,
                         const char *label)
{
    for (size_t i = 0; input && i < input->label_count; i++) {
        if (text_equal(input->labels[i], label))
            return exposed_label(member, input, i) != NULL;
    }
    return false;
}

static void narrow_inputs(struct exposed_settings *exposed, const struct setting *input,
                          const struct exposed_settings *member)
{
    const struct setting *own = find_counterpart(member, input);
    bool has_any = false;

    for (size_t i = 0; i < input->label_count; i++) {
        if (!offers_label(member, own, input->labels[i]))
            exposed->input_names[i] = NULL;
        has_any = has_any || exposed->input_names[i];
    }
    if (!has_any)
        exposed->is_hidden[input->index] = true;
}

/* The members' profiles keep a name only if the group offers it from all of them. */
static void offer_own(struct exposed_settings *exposed, enum own_setting own)
{
    const struct setting *namesake = profile_find_setting(exposed->profile, own_settings[own].name);

    if (!namesake || !exposed_has(exposed, namesake))
        exposed->own |= OWN_BIT(own);
}

static void expose_settings(struct config *config, struct group_config *group)
{
    const struct profile *profile = config->displays[group->members[0]].exposed.profile;
    const struct setting *input = profile_find_setting(profile, "input");
    struct exposed_settings *exposed = &group->exposed;

    *exposed = (struct exposed_settings){
        .profile = profile,
        .is_hidden = pool_allocate(&config->pool, profile->setting_count, sizeof(bool)),
        .is_read_only = true,
    };
    if (input && input->label_count) {
        exposed->input_names = pool_allocate(&config->pool, input->label_count, sizeof(char *));
        for (size_t i = 0; i < input->label_count; i++)
            exposed->input_names[i] = input->labels[i];
    }
    for (size_t i = 0; i < group->member_count; i++) {
        const struct exposed_settings *member = &config->displays[group->members[i]].exposed;

        exposed->is_read_only = exposed->is_read_only && member->is_read_only;
        for (size_t j = 0; j < profile->setting_count; j++)
            exposed->is_hidden[j] = exposed->is_hidden[j] || profile->settings[j].is_reset ||
                                    !find_counterpart(member, &profile->settings[j]);
        if (exposed->input_names)
            narrow_inputs(exposed, input, member);
    }
    offer_own(exposed, OWN_PROBLEM);
    offer_own(exposed, OWN_PROBLEM_DETAIL);
    for (size_t i = 0; i < group->member_count; i++) {
        if (display_config_is_automatic(&config->displays[group->members[i]]))
            offer_own(exposed, OWN_AUTOMATIC);
    }
}

void groups_expose_settings(struct config *config)
{
    for (size_t i = 0; i < config->group_count; i++)
        expose_settings(config, &config->groups[i]);
}
