/* The transport for DDC/CI, on the kernel's i2c-dev. A monitor never speaks first: each read is a
 * write, a wait and a fetch. Only address 37 is ever used. All but open_link runs on a worker. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/text.h"
#include "codecs/ddc.h"
#include "gateway/port/blocking_link.h"
#include "gateway/port/bus_device.h"
#include "gateway/port/connectors.h"

#define MONITOR_ADDRESS 0x37

/* The standard's waits. That for a reply doubles with each try. */
#define REPLY_WAIT_MS 40
#define AFTER_WRITE_MS 50
#define READ_TRIES 3
#define SETTLING_WAIT_MS (2 * REPLY_WAIT_MS)

/* With the tries, this fits in the time-out. So no write goes out after its line gave it up. */
#define LOCK_PATIENCE_MS 500
#define LOCK_INTERVAL_MS 10

#define SIMULATOR_PATIENCE_MS 150

enum transfer {
    TRANSFER_DONE,
    TRANSFER_UNHEARD,
    TRANSFER_BROKEN, /* the device itself is gone */
};

static bool open_bus(void *device, const struct port_config *config, struct error *reason)
{
    struct bus_device *bus = device;
    struct connector connector;
    const char *path = config->location;
    unsigned long functions = 0;

    if (!strchr(path, '/')) {
        if (!connectors_find(path, &connector, reason))
            return false;
        if (!*connector.bus)
            return connectors_explain_lack(config->name, "bus for DDC/CI", reason);
        path = connector.bus;
    }
    if (!bus_device_open(bus, path))
        return connectors_explain_failure(config->name, path, errno, reason);
    if (bus->is_simulated ||
        (ioctl(bus->descriptor, I2C_FUNCS, &functions) == 0 && functions & I2C_FUNC_I2C))
        return true;
    close(bus->descriptor);
    return error_set(reason, "%s is no bus for DDC/CI; give a socket such as HDMI-A-1", path);
}

static void close_bus(void *device)
{
    close(((struct bus_device *)device)->descriptor);
}

/* As on the bus, a reply that was not fetched is gone with the next request. */
static enum transfer transfer_simulated(int descriptor, bool is_read, struct message *message)
{
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    uint8_t stale;

    if (!is_read) {
        while (recv(descriptor, &stale, 1, 0) > 0)
            continue;
        if (send(descriptor, message->bytes, message->length, MSG_NOSIGNAL) >= 0)
            return TRANSFER_DONE;
        return errno == EAGAIN ? TRANSFER_UNHEARD : TRANSFER_BROKEN;
    }
    if (poll(&wanted, 1, SIMULATOR_PATIENCE_MS) <= 0)
        return TRANSFER_UNHEARD;

    const ssize_t length = recv(descriptor, message->bytes, sizeof message->bytes, 0);

    message->length = length > 0 ? (size_t)length : 0;
    return length > 0 ? TRANSFER_DONE : TRANSFER_BROKEN;
}

/* Drivers differ in how they say that nobody acknowledged. */
static enum transfer transfer(const struct bus_device *bus, bool is_read, struct message *message)
{
    struct i2c_msg part = {.addr = MONITOR_ADDRESS,
                           .flags = is_read ? I2C_M_RD : 0,
                           .len = (uint16_t)message->length,
                           .buf = message->bytes};
    struct i2c_rdwr_ioctl_data parts = {.msgs = &part, .nmsgs = 1};

    if (bus->is_simulated)
        return transfer_simulated(bus->descriptor, is_read, message);
    if (ioctl(bus->descriptor, I2C_RDWR, &parts) >= 0)
        return TRANSFER_DONE;
    return errno == ENODEV || errno == ESHUTDOWN ? TRANSFER_BROKEN : TRANSFER_UNHEARD;
}

static enum transfer write_value(const struct bus_device *bus, struct bytes request,
                                 struct message *reply)
{
    struct message message = {.length = request.length};

    memcpy(message.bytes, request.data, request.length);

    const enum transfer outcome = transfer(bus, false, &message);

    if (outcome == TRANSFER_DONE) {
        uv_sleep(AFTER_WRITE_MS);
        *reply = (struct message){.bytes = {DDC_HEARD}, .length = 1};
    }
    return outcome;
}

static bool parse(struct bytes bytes, struct frame *frame)
{
    size_t length;

    return wire_parse(&wire_ddc, bytes, (struct parse_context){0}, frame, &length) ==
           FRAME_COMPLETE;
}

enum answer {
    ANSWER_NONE, /* unheard, or about another code */
    ANSWER_DAMAGED,
    ANSWER_NULL,
    ANSWER_GIVEN,
    ANSWER_BROKEN,
};

static enum answer ask(const struct bus_device *bus, const struct frame *request, unsigned wait,
                       struct message *fetched)
{
    struct message message;
    struct frame frame;

    message.length = wire_build(&wire_ddc, request, message.bytes);
    *fetched = (struct message){.length = DDC_REPORT_SIZE};

    enum transfer outcome = transfer(bus, false, &message);

    uv_sleep(wait);
    if (outcome == TRANSFER_DONE)
        outcome = transfer(bus, true, fetched);
    if (outcome != TRANSFER_DONE)
        return outcome == TRANSFER_BROKEN ? ANSWER_BROKEN : ANSWER_NONE;
    if (!parse((struct bytes){fetched->bytes, fetched->length}, &frame))
        return ANSWER_DAMAGED;
    if (wire_judge(&wire_ddc, request, &frame) != VERDICT_UNRELATED)
        return ANSWER_GIVEN;
    return frame.type == FRAME_REFUSAL && frame.code == FRAME_NO_CODE ? ANSWER_NULL : ANSWER_NONE;
}

/* Null usually means busy, but it is also how some monitors say that they lack a code. Without
 * power's code, such a monitor would never come online. It is not busy if it reports another code
 * between two nulls, so the refusal that it should have given is handed up. */
static void settle_nulls(const struct bus_device *bus, const struct frame *request,
                         struct message *reply)
{
    const struct frame witness = {.type = FRAME_READ, .code = DDC_COMMON_CODE};
    const struct frame refusal = {.type = FRAME_REFUSAL, .code = request->code};
    struct message fetched;

    if (request->code == witness.code ||
        ask(bus, &witness, SETTLING_WAIT_MS, &fetched) != ANSWER_GIVEN)
        return;

    const enum answer answer = ask(bus, request, SETTLING_WAIT_MS, &fetched);

    if (answer == ANSWER_GIVEN)
        *reply = fetched;
    else if (answer == ANSWER_NULL)
        reply->length = wire_build(&wire_ddc, &refusal, reply->bytes);
}

/* A reply that is damaged, null or about another code is asked for again. Damaged bytes are
 * handed up in the end, for the trace and the count of bad frames. */
static enum transfer read_value(const struct bus_device *bus, const struct frame *request,
                                struct message *reply)
{
    unsigned nulls = 0;

    for (unsigned i = 0; i < READ_TRIES; i++) {
        struct message fetched;
        const enum answer answer = ask(bus, request, REPLY_WAIT_MS << i, &fetched);

        if (answer == ANSWER_BROKEN)
            return TRANSFER_BROKEN;
        if (answer == ANSWER_GIVEN || answer == ANSWER_DAMAGED)
            *reply = fetched;
        if (answer == ANSWER_GIVEN)
            return TRANSFER_DONE;
        nulls += answer == ANSWER_NULL;
    }
    if (nulls == READ_TRIES)
        settle_nulls(bus, request, reply);
    return reply->length > 0 ? TRANSFER_DONE : TRANSFER_UNHEARD;
}

/* The kernel has read the EDID already, so the bus is left alone. */
static void read_edid(const struct port_config *config, uint32_t code, struct message *reply)
{
    struct frame report = {.type = FRAME_REPORT, .code = code};
    char text[EDID_TEXT_SIZE] = "";
    struct connector connector;
    struct error ignored;

    if (connectors_find(config->location, &connector, &ignored))
        edid_text(connector.edid, code & UINT8_MAX, text);
    report.data.length = strlen(text);
    memcpy(report.data.bytes, text, report.data.length);
    reply->length = wire_build(&wire_ddc, &report, reply->bytes);
}

/* ddcutil takes the same lock. */
static bool lock(const struct bus_device *bus)
{
    for (unsigned waited = 0; flock(bus->descriptor, LOCK_EX | LOCK_NB) != 0;
         waited += LOCK_INTERVAL_MS) {
        if (waited >= LOCK_PATIENCE_MS)
            return false;
        uv_sleep(LOCK_INTERVAL_MS);
    }
    return true;
}

static bool exchange(void *device, const struct port_config *config, struct bytes request,
                     struct message *reply, struct error *reason)
{
    const struct bus_device *bus = device;
    struct frame frame;

    if (!parse(request, &frame))
        return true;
    if (ddc_is_edid_code(frame.code) && !bus->is_simulated) {
        read_edid(config, frame.code, reply);
        return true;
    }
    if (!lock(bus))
        return true;

    const enum transfer outcome = frame.type == FRAME_WRITE ? write_value(bus, request, reply)
                                                            : read_value(bus, &frame, reply);

    flock(bus->descriptor, LOCK_UN);
    return outcome != TRANSFER_BROKEN || error_set(reason, "%s has gone", config->name);
}

static void open_link(struct link *link)
{
    static const struct blocking_calls calls = {.device_size = sizeof(struct bus_device),
                                                .open = open_bus,
                                                .exchange = exchange,
                                                .close = close_bus};

    blocking_link_open(link, &calls);
}

const struct link_operations ddc_link = {
    .state_size = sizeof(struct blocking_link),
    .open = open_link,
    .write = blocking_link_write,
    .close = blocking_link_close,
    .is_closing = blocking_link_is_closing,
    .destroy = blocking_link_destroy,
};
