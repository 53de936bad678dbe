/* This machine's sockets for screens, as /sys/class/drm describes them. Nothing here opens a
 * device, and any thread may call it. */
#pragma once

#include <stddef.h>

#include "base/error.h"
#include "gateway/port/edid.h"

#define CONNECTOR_NAME_SIZE 48

struct connector {
    char folder[CONNECTOR_NAME_SIZE]; /* "card1-HDMI-A-1" */
    char name[CONNECTOR_NAME_SIZE];   /* "HDMI-A-1", or the folder if two cards have that name */
    char bus[CONNECTOR_NAME_SIZE];    /* "/dev/i2c-20", or empty if it names none */
    unsigned card;
    unsigned id; /* the kernel's number for it; 0 on kernels that do not show it */
    bool is_connected;
    uint8_t edid[EDID_SIZE]; /* zeros without a screen */
};

/* In the order of their folders. The caller frees them. */
struct connector *connectors_list(size_t *count);

/* By its name, or by the path of its bus. */
bool connectors_find(const char *location, struct connector *found, struct error *error);

/* Says why a socket has no `what`, such as "CEC adapter". Returns false. */
bool connectors_explain_lack(const char *name, const char *what, struct error *error);

/* Says why the device of a port did not open, given the errno value. Returns false. */
bool connectors_explain_failure(const char *name, const char *path, int cause, struct error *error);
