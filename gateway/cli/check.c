/* display2mqtt check: validates the configuration and profiles, and touches no port or broker. */
#include <netdb.h>
#include <stdio.h>

#include "base/advice.h"
#include "base/text.h"
#include "gateway/cli/subcommand.h"
#include "gateway/config/config_option.h"
#include "gateway/rules/calendar.h"
#include "gateway/runtime/host_clock.h"

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void print_summary(const struct config *config)
{
    printf("%s is valid: %zu display%s on %zu line%s, %zu group%s.\n", config->path,
           config->display_count, plural(config->display_count), config->line_count,
           plural(config->line_count), config->group_count, plural(config->group_count));
    printf("Broker %s, base topic %s, Home Assistant discovery %s.\n", config->broker.url,
           config->broker.base_topic, config->discovery_prefix ? "on" : "off");
    if (config->display_count == 0)
        puts(advice_choose("Add a display with \"display2mqtt setup\", or paste what "
                           "\"display2mqtt scan\" prints.",
                           "Open the web page, and choose \"Add a display\"."));
}

static void print_text(const char *key, const char *text)
{
    if (text)
        printf("  %-17s %s\n", key, text);
}

static void print_flag(const char *key, bool is_set)
{
    print_text(key, is_set ? "true" : NULL);
}

static void print_duration(const char *key, int64_t milliseconds)
{
    char text[32];

    text_format_duration(text, sizeof text, milliseconds);
    print_text(key, milliseconds ? text : NULL);
}

static void print_number(const char *key, size_t number)
{
    printf("  %-17s %zu\n", key, number);
}

static void print_gateway(const struct config *config)
{
    const struct broker_config *broker = &config->broker;

    puts("\ngateway");
    print_text("client_id", broker->client_id);
    print_text("username", broker->username);
    print_text("password", broker->password ? "(set)" : NULL);
    print_text("ca_file", broker->ca_file);
    print_text("cert_file", broker->cert_file);
    print_text("key_file", broker->key_file);
    if (broker->max_publish_rate)
        print_number("max_publish_rate", broker->max_publish_rate);
    print_text("discovery prefix", config->discovery_prefix);
    print_duration("telemetry", config->telemetry_interval);
    print_flag("trust_clock", config->trust_clock);
}

static void print_building_systems(const struct config *config)
{
    const struct sparkplug_config *sparkplug = &config->sparkplug;
    const struct modbus_config *modbus = &config->modbus;

    if (sparkplug->group) {
        puts("\nsparkplug");
        print_text("group", sparkplug->group);
        print_text("node", sparkplug->node);
        print_text("primary_host", sparkplug->primary_host);
        print_text("write", sparkplug->may_write ? "true" : "false");
        for (size_t i = 0; i < sparkplug->setting_count; i++)
            print_text(i ? "" : "settings", sparkplug->settings[i]);
    }
    if (modbus->listen) {
        puts("\nmodbus");
        print_text("listen", modbus->listen);
        print_text("write", modbus->may_write ? "true" : "false");
        for (size_t i = 0; i < modbus->allowed_count; i++)
            print_text(i ? "" : "allow", modbus->allowed[i].text);
    }
}

static void print_exposed(const struct exposed_settings *exposed)
{
    const struct profile *profile = exposed->profile;
    const struct setting *input = profile_find_setting(profile, "input");
    char inputs[2048] = "";
    size_t count = 0;

    for (size_t i = 0; i < profile->setting_count; i++)
        count += exposed_has(exposed, &profile->settings[i]);
    for (size_t i = 0; input && exposed_has(exposed, input) && i < input->label_count; i++) {
        const char *name = exposed_label(exposed, input, i);

        if (!name)
            continue;
        text_append(inputs, sizeof inputs, "%s%s", *inputs ? ", " : "", input->labels[i]);
        if (!text_equal(name, input->labels[i]))
            text_append(inputs, sizeof inputs, " as %s", name);
    }
    print_number("settings", count);
    print_text("inputs", *inputs ? inputs : NULL);
    print_flag("read_only", exposed->is_read_only);
}

static void print_wake(const struct wake_config *wake)
{
    char mac[3 * sizeof wake->mac];
    char host[NI_MAXHOST];
    char port[NI_MAXSERV];

    if (!wake->is_enabled ||
        getnameinfo((const struct sockaddr *)&wake->address, sizeof wake->address, host,
                    sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        return;
    text_format_hex(mac, sizeof mac, (struct bytes){wake->mac, sizeof wake->mac});
    printf("  %-17s %s at %s, port %s\n", "wake", mac, host, port);
}

static void print_moment(const char *key, int64_t moment)
{
    const time_t seconds = (time_t)(moment / SECOND);
    char text[64];
    struct tm local;

    if (moment == NEVER || !localtime_r(&seconds, &local) ||
        !strftime(text, sizeof text, "%a %Y-%m-%d %H:%M %Z", &local))
        text_copy(text, sizeof text, "none");
    print_text(key, text);
}

static void print_hours(const struct config *config, const struct hours_config *hours)
{
    const struct host_clock clock = host_clock_read();
    const struct calendar calendar = calendar_at(hours, clock.moment);

    printf("\nhours %s\n", hours->name);
    for (size_t i = 0; i < DAYS_PER_WEEK; i++) {
        const struct day_config *day = &hours->week[i];

        printf("  %-17s%s", hours_day_names[i], day->span_count ? "" : " " HOURS_CLOSED);
        for (size_t j = 0; j < day->span_count; j++)
            printf("%s %s", j ? "," : "", hours_show_span(&day->spans[j]).text);
        putchar('\n');
    }
    for (size_t i = 0; i < hours->closed_count; i++)
        print_text(i ? "" : "closed", hours_show_dates(&hours->closed[i]).text);
    print_text("now", calendar.is_open ? HOURS_OPEN : HOURS_CLOSED);
    print_moment("next opening", calendar.next_opening);
    print_moment("next closing", calendar.next_closing);
    if (!clock.is_synchronised && !config->trust_clock)
        print_text("clock", "not set by a time service, so the hours do nothing; see trust_clock");
}

/* `group` is the one that the value comes from, or NULL. */
static void print_rule(const char *key, const char *name, const char *value, const char *group)
{
    printf("  %-17s %s%s%s%s%s\n", key, name, *value ? " " : "", value,
           group ? ", from the group " : "", group ? group : "");
}

static void print_hours_and_keep(const struct display_config *display)
{
    if (display->hours)
        print_rule("hours", display->hours->name, "", display->hours_group);
    if (display->keeps_power)
        print_rule("keep", "power", VALUE_ON, NULL);
    for (size_t i = 0; i < display->keep_count; i++) {
        const struct kept_value *kept = &display->keep[i];

        print_rule("keep", kept->setting->name,
                   exposed_show(&display->exposed, kept->setting, &kept->value), kept->group);
    }
}

static void print_watts(const struct watts_config *watts)
{
    if (watts)
        printf("  %-17s %s while on, %s in standby\n", "watts",
               value_from_thousandths(watts->on).text, value_from_thousandths(watts->standby).text);
}

static void print_display(const struct config *config, const struct display_config *display)
{
    const struct port_config *port = &config->lines[display->line].port;
    const struct login_config *login = &config->lines[display->line].login;

    printf("\ndisplay %s\n", display->id);
    print_text("name", display->name);
    print_text("area", display->area);
    for (size_t i = 0; i < display->label_count; i++)
        printf("  %-17s %s: %s\n", "label", display->labels[i].name, display->labels[i].text);
    print_text("profile", display->exposed.profile->id);
    print_text("port", port->name);
    if (port_config_has_baud(port))
        print_number("baud", port->baud);
    if (wire_has_addresses(display->exposed.profile->wire))
        print_number("address", display->address);
    if (port_config_has_baud(port) &&
        framing_name(port->framing) != framing_name((struct framing){0}))
        print_text("framing", framing_name(port->framing));
    if (display->exposed.profile->wire->is_text)
        print_text("login", login->method ? login->method->name : "none");
    print_text("password", *login->password ? "(set)" : NULL);
    print_duration("timeout", display->timeout);
    print_duration("gap", display->gap);
    print_duration("poll status", display->poll.status);
    print_duration("poll sensors", display->poll.sensors);
    print_duration("poll settings", display->poll.settings);
    print_exposed(&display->exposed);
    print_flag("sync_clock", display->sync_clock);
    print_text("power_off", display->off_button ? display->off_button->name : NULL);
    if (display->rests_when_off)
        print_flag("poll_when_off", false);
    print_wake(&display->wake);
    if (display->modbus_unit)
        print_number("modbus_unit", display->modbus_unit);
    print_hours_and_keep(display);
    print_watts(display->watts);
}

static void print_group(const struct config *config, const struct group_config *group)
{
    printf("\ngroup %s\n", group->id);
    print_text("name", group->name);
    print_text("area", group->area);
    printf("  %-17s", "displays");
    for (size_t i = 0; i < group->member_count; i++)
        printf("%s %s", i ? "," : "", config->displays[group->members[i]].id);
    putchar('\n');
    print_exposed(&group->exposed);
    print_flag("broadcast", group->broadcast);
    print_duration("power_on_stagger", group->power_on_stagger);
    if (group->modbus_unit)
        print_number("modbus_unit", group->modbus_unit);
}

static enum exit_status run(const struct arguments *arguments)
{
    if (arguments->operand_count > 0)
        return usage_mistake(arguments->usage, "unexpected argument \"%s\"; name a file with -c",
                             arguments->operands[0]);

    struct config *config = config_option_load(arguments);

    if (!config)
        return EXIT_USAGE;
    print_summary(config);
    if (arguments_option(arguments, "verbose")) {
        print_gateway(config);
        for (size_t i = 0; i < config->hours_count; i++)
            print_hours(config, &config->hours[i]);
        print_building_systems(config);
        for (size_t i = 0; i < config->display_count; i++)
            print_display(config, &config->displays[i]);
        for (size_t i = 0; i < config->group_count; i++)
            print_group(config, &config->groups[i]);
    }
    config_free(config);
    return EXIT_DONE;
}

static const struct usage_option options[] = {
    CONFIG_OPTION,
    MANAGED_OPTION,
    {.name = "verbose", .letter = 'v', .help = "also show the values in force, with the defaults"},
    {0},
};

const struct subcommand subcommand_check = {
    .name = "check",
    .summary = "validate the configuration and profiles",
    .usage =
        {
            .command = "display2mqtt check",
            .description =
                "Validates the configuration and the profiles, without opening a port or\n"
                "contacting the broker. Prints each mistake as FILE:LINE and exits with 2.\n",
            .examples = "  display2mqtt check -c config.yaml\n",
            .options = options,
            .maximum_operands = SIZE_MAX,
        },
    .run = run,
};
