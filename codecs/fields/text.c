/* Field types that a display only reports: text, and IP and MAC addresses. They can be encoded too,
 * for a display that is simulated. */
#include <arpa/inet.h>
#include <netinet/ether.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "codecs/fields/field.h"

#define IP_ADDRESS_SIZE 4

static const char *const no_keys[] = {NULL};

static void load_text(const struct field_source *source, struct setting *setting,
                      struct field *field)
{
    (void)setting;
    node_boolean(node_find(source->node, "from_digit"), &field->starts_at_digit, source->problems);
    if (!node_find(source->node, "size")) {
        field->is_open_ended = true;
        field->size = 0;
    }
}

static size_t room_for_text(const struct setting *setting)
{
    const struct field *field = setting->field;
    const size_t data_max = setting->operation->profile->wire->data_max;

    return field->is_open_ended && field->at < data_max ? data_max - field->at : field->size;
}

static void show_text(const struct field *field, struct bytes bytes, struct value *value)
{
    char text[FRAME_DATA_MAX + 1] = {0};

    memcpy(text, bytes.data, bytes.length);
    text_clean(text);

    const size_t start = field->starts_at_digit ? strcspn(text, "0123456789") : 0;

    /* Cutting it to a value's length may leave a space at its end. */
    struct value cut = value_of(text_trim(text + start));

    *value = value_of(text_trim(cut.text));
}

static bool parse_text(const struct setting *setting, const char *text, struct value *value,
                       struct error *reason)
{
    if (strlen(text) > room_for_text(setting))
        return error_set(reason, "it is longer than %zu bytes", room_for_text(setting));
    show_text(setting->field, text_bytes(text), value);
    return value_is_known(value);
}

static void describe_text(const struct setting *setting, char *buffer, size_t size)
{
    (void)setting;
    text_copy(buffer, size, "text");
}

static enum decoding decode_text(const struct setting *setting, struct bytes bytes,
                                 struct value *value)
{
    if (!setting->field->is_open_ended)
        bytes.length = setting->field->size;
    show_text(setting->field, bytes, value);
    return DECODING_DONE;
}

static void encode_text(const struct setting *setting, const char *value, uint8_t *bytes)
{
    memset(bytes, 0, setting->field->size);
    for (size_t i = 0; value[i]; i++)
        bytes[i] = (uint8_t)value[i];
}

const struct field_type field_text = {
    .name = "text",
    .kind = KIND_TEXT,
    .keys = (const char *const[]){"from_digit", NULL},
    .sample = "1",
    .is_read_only = true,
    .is_raw = true,
    .load = load_text,
    .parse = parse_text,
    .describe = describe_text,
    .decode = decode_text,
    .encode = encode_text,
};

/* Each part is one byte, or is spelt out: three decimal digits in an IP address, and two hex digits
 * in a MAC address. */
static void load_address(const struct field_source *source, struct setting *setting,
                         struct field *field)
{
    const bool is_ip = field->type == &field_ip_address;
    const size_t digits = is_ip ? 3 : 2;

    if (field->size != 1 && field->size != digits)
        problems_add(source->problems, source->node->place,
                     "%s has a fixed size; remove \"size\", or give %zu for ASCII digits",
                     setting->name, digits);
    field->part_count = is_ip ? IP_ADDRESS_SIZE : ETHER_ADDR_LEN;
}

static bool get_parts(const struct field *field, const uint8_t *bytes, uint8_t *parts)
{
    const bool is_decimal = field->type == &field_ip_address;

    for (size_t i = 0; i < field->part_count; i++, bytes += field->size) {
        char digits[4] = {0};
        unsigned long part = bytes[0];

        if (field->size > 1) {
            memcpy(digits, bytes, field->size);
            part = strtoul(digits, NULL, is_decimal ? 10 : 16);
            if (part > UINT8_MAX ||
                strspn(digits, is_decimal ? "0123456789" : "0123456789ABCDEFabcdef") < field->size)
                return false;
        }
        parts[i] = (uint8_t)part;
    }
    return true;
}

static void put_parts(const struct field *field, const uint8_t *parts, uint8_t *bytes)
{
    for (size_t i = 0; i < field->part_count; i++, bytes += field->size) {
        char digits[4] = {(char)parts[i]};

        if (field->size > 1)
            text_format(digits, sizeof digits, field->type == &field_ip_address ? "%03u" : "%02X",
                        parts[i]);
        memcpy(bytes, digits, field->size);
    }
}

static bool show_ip(const uint8_t parts[IP_ADDRESS_SIZE], struct value *value)
{
    return inet_ntop(AF_INET, parts, value->text, sizeof value->text) != NULL;
}

static enum decoding decode_ip(const struct setting *setting, struct bytes bytes,
                               struct value *value)
{
    uint8_t parts[IP_ADDRESS_SIZE] = {0};

    return get_parts(setting->field, bytes.data, parts) && show_ip(parts, value) ? DECODING_DONE
                                                                                 : DECODING_FOREIGN;
}

static void encode_ip(const struct setting *setting, const char *value, uint8_t *bytes)
{
    uint8_t parts[IP_ADDRESS_SIZE] = {0};

    inet_pton(AF_INET, value, parts);
    put_parts(setting->field, parts, bytes);
}

static bool parse_ip(const struct setting *setting, const char *text, struct value *value,
                     struct error *reason)
{
    uint8_t bytes[IP_ADDRESS_SIZE];

    (void)setting;
    (void)reason;
    return inet_pton(AF_INET, text, bytes) == 1 && show_ip(bytes, value);
}

static void describe_ip(const struct setting *setting, char *buffer, size_t size)
{
    (void)setting;
    text_copy(buffer, size, "an IP address");
}

const struct field_type field_ip_address = {
    .name = "ip_address",
    .kind = KIND_TEXT,
    .keys = no_keys,
    .sample = "192.0.2.1",
    .is_read_only = true,
    .is_raw = true,
    .load = load_address,
    .parse = parse_ip,
    .describe = describe_ip,
    .decode = decode_ip,
    .encode = encode_ip,
};

static void show_mac(const uint8_t parts[ETHER_ADDR_LEN], struct value *value)
{
    *value = (struct value){0};
    for (size_t i = 0; i < ETHER_ADDR_LEN; i++)
        text_append(value->text, sizeof value->text, "%s%02x", i ? ":" : "", parts[i]);
}

static enum decoding decode_mac(const struct setting *setting, struct bytes bytes,
                                struct value *value)
{
    uint8_t parts[ETHER_ADDR_LEN] = {0};

    if (!get_parts(setting->field, bytes.data, parts))
        return DECODING_FOREIGN;
    show_mac(parts, value);
    return DECODING_DONE;
}

static void encode_mac(const struct setting *setting, const char *value, uint8_t *bytes)
{
    struct ether_addr address = {0};

    ether_aton_r(value, &address);
    put_parts(setting->field, address.ether_addr_octet, bytes);
}

static bool parse_mac(const struct setting *setting, const char *text, struct value *value,
                      struct error *reason)
{
    struct ether_addr address;

    (void)setting;
    (void)reason;
    if (!ether_aton_r(text, &address))
        return false;
    show_mac(address.ether_addr_octet, value);

    /* The comparison refuses what follows the address, which ether_aton_r passes over. */
    return text_alike(value->text, text);
}

static void describe_mac(const struct setting *setting, char *buffer, size_t size)
{
    (void)setting;
    text_copy(buffer, size, "a MAC address");
}

const struct field_type field_mac_address = {
    .name = "mac_address",
    .kind = KIND_TEXT,
    .keys = no_keys,
    .sample = "02:00:00:00:00:01",
    .is_read_only = true,
    .is_raw = true,
    .load = load_address,
    .parse = parse_mac,
    .describe = describe_mac,
    .decode = decode_mac,
    .encode = encode_mac,
};
