#include "gateway/port/cec_adapter.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/text.h"
#include "codecs/cec.h"
#include "gateway/port/connectors.h"

#define ADAPTERS_MAX 16
#define NODE_FORMAT "/dev/cec%u"
#define NODE_SIZE 24

/* What the TV shows in its list of sources. */
#define OSD_NAME "display2mqtt"

/* The simulated TV has the gateway on HDMI 1. */
#define SIMULATED_ADDRESS 0x1000

/* The adapters of one video card. */
struct census {
    unsigned connector_ids[ADAPTERS_MAX]; /* by the number of the node; 0 for another card's */
    size_t count;
    char denied[NODE_SIZE]; /* a node that could not be asked, or empty */
};

static struct census take_census(unsigned card)
{
    struct census census = {0};

    for (unsigned number = 0; number < ADAPTERS_MAX; number++) {
        struct cec_connector_info info = {0};
        struct bus_device adapter;
        char path[NODE_SIZE];

        text_format(path, sizeof path, NODE_FORMAT, number);
        if (!bus_device_open(&adapter, path)) {
            if (errno == EACCES || errno == EPERM)
                text_copy(census.denied, sizeof census.denied, path);
            continue;
        }
        if (ioctl(adapter.descriptor, CEC_ADAP_G_CONNECTOR_INFO, &info) == 0 &&
            info.type == CEC_CONNECTOR_TYPE_DRM && info.drm.card_no == card) {
            census.connector_ids[number] = info.drm.connector_id;
            census.count++;
        }
        close(adapter.descriptor);
    }
    return census;
}

/* For kernels that do not show a socket's number. If each HDMI socket of the card has an adapter,
 * both were made in the same order. Returns 0 otherwise. */
static unsigned infer_id(const struct connector *wanted, const struct census *census)
{
    size_t count;
    struct connector *connectors = connectors_list(&count);
    size_t sockets = 0;
    size_t rank = SIZE_MAX;

    for (size_t i = 0; i < count; i++) {
        if (connectors[i].card != wanted->card || !strstr(connectors[i].folder, "HDMI"))
            continue;
        if (text_equal(connectors[i].folder, wanted->folder))
            rank = sockets;
        sockets++;
    }
    free(connectors);
    for (size_t i = 0; i < ADAPTERS_MAX && sockets == census->count; i++) {
        const unsigned id = census->connector_ids[i];
        size_t lower = 0;

        for (size_t k = 0; k < ADAPTERS_MAX; k++)
            lower += census->connector_ids[k] != 0 && census->connector_ids[k] < id;
        if (id != 0 && lower == rank)
            return id;
    }
    return 0;
}

static bool find_node(const char *name, char path[NODE_SIZE], struct error *error)
{
    struct connector connector;

    if (!connectors_find(name, &connector, error))
        return false;

    const struct census census = take_census(connector.card);
    const unsigned id = connector.id ? connector.id : infer_id(&connector, &census);

    for (unsigned number = 0; number < ADAPTERS_MAX && id != 0; number++) {
        if (census.connector_ids[number] == id)
            return text_format(path, NODE_SIZE, NODE_FORMAT, number);
    }
    return *census.denied ? connectors_explain_failure(name, census.denied, EACCES, error)
                          : connectors_explain_lack(name, "CEC adapter", error);
}

bool cec_adapter_open(struct bus_device *adapter, const struct port_config *config,
                      struct error *error)
{
    const bool is_socket_name = !strchr(config->location, '/');
    uint32_t mode = CEC_MODE_INITIATOR | CEC_MODE_FOLLOWER;
    char node[NODE_SIZE];
    const char *path = is_socket_name ? node : config->location;

    if (is_socket_name && !find_node(config->location, node, error))
        return false;
    if (!bus_device_open(adapter, path))
        return connectors_explain_failure(config->name, path, errno, error);
    if (adapter->is_simulated || ioctl(adapter->descriptor, CEC_S_MODE, &mode) == 0)
        return true;
    close(adapter->descriptor);
    return error_set(error, "%s is no CEC adapter that can send; give a socket such as HDMI-A-1",
                     path);
}

bool cec_adapter_refresh(const struct bus_device *adapter, struct cec_playback *playback)
{
    struct cec_log_addrs claimed = {0};
    struct cec_event event;

    if (adapter->is_simulated) {
        playback->physical_address = SIMULATED_ADDRESS;
        playback->logical_address = CEC_FRAME_ADDRESS;
        return true;
    }
    while (ioctl(adapter->descriptor, CEC_DQEVENT, &event) == 0)
        continue;
    ioctl(adapter->descriptor, CEC_ADAP_G_PHYS_ADDR, &playback->physical_address);
    ioctl(adapter->descriptor, CEC_ADAP_G_LOG_ADDRS, &claimed);
    playback->logical_address = claimed.log_addr_mask && claimed.log_addr[0] != CEC_LOG_ADDR_INVALID
                                    ? claimed.log_addr[0]
                                    : CEC_LOG_ADDR_UNREGISTERED;
    return claimed.num_log_addrs > 0;
}

/* Without CEC_LOG_ADDRS_FL_ALLOW_RC_PASSTHRU, so that the TV's remote does not type here. */
void cec_adapter_set_up(const struct bus_device *adapter)
{
    struct cec_log_addrs wanted = {
        .cec_version = CEC_OP_CEC_VERSION_1_4,
        .num_log_addrs = 1,
        .vendor_id = CEC_VENDOR_ID_NONE,
        .osd_name = OSD_NAME,
        .primary_device_type = {CEC_OP_PRIM_DEVTYPE_PLAYBACK},
        .log_addr_type = {CEC_LOG_ADDR_TYPE_PLAYBACK},
        .all_device_types = {CEC_OP_ALL_DEVTYPE_PLAYBACK},
    };

    ioctl(adapter->descriptor, CEC_ADAP_S_LOG_ADDRS, &wanted);
}

bool cec_adapter_transmit(const struct bus_device *adapter, struct cec_msg *message)
{
    if (adapter->is_simulated)
        return send(adapter->descriptor, message->msg, message->len, MSG_NOSIGNAL) >= 0;
    return ioctl(adapter->descriptor, CEC_TRANSMIT, message) == 0;
}

enum cec_input cec_adapter_receive(const struct bus_device *adapter, struct cec_msg *message)
{
    ssize_t status;

    *message = (struct cec_msg){0};
    if (adapter->is_simulated) {
        status = recv(adapter->descriptor, message->msg, sizeof message->msg, 0);
        if (status == 0)
            return CEC_INPUT_LOST;
        message->len = (uint32_t)status;
    } else {
        status = ioctl(adapter->descriptor, CEC_RECEIVE, message);
    }
    if (status >= 0)
        return CEC_INPUT_MESSAGE;
    return errno == EAGAIN || errno == EINTR ? CEC_INPUT_NONE : CEC_INPUT_LOST;
}
