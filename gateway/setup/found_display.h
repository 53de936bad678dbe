/* A display that is about to be added, and how it relates to those that are configured. */
#pragma once

#include "gateway/config/config.h"

#define FOUND_INPUTS_SIZE 2048

/* Texts as they go into a file. Those that are not needed are empty. */
struct found_display {
    char model[256];      /* empty if the family cannot be told */
    char candidates[256]; /* in that case, the profiles that it may be, for people */
    char port[LOCATION_SIZE + 32];
    char address[16];
    char baud[16];
    char login[32]; /* where it is not the usual one for this port */
    char
        inputs[FOUND_INPUTS_SIZE]; /* those that the display lists, as in "Digital 1=HDMI, RGB 1" */
    bool needs_password;           /* only after a scan of a range, which sends none */
};

/* Takes a port as a person typed it. A bare host gets "tcp://", and a device gets a name that holds
 * from any folder and after it is plugged in again. */
void found_display_set_port(struct found_display *found, const char *typed);

/* The configured display with that port and address, or NULL. */
const struct display_config *found_display_in(const struct found_display *found,
                                              const struct config *config);

/* For adding a display without a scan. If the port of `found` has a chain of displays already, this
 * fills in their model and baud rate and the next free address, and returns the last of them. */
const struct display_config *found_display_continue_chain(struct found_display *found,
                                                          const struct config *config);
