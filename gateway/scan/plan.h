/* What a scan is to try, and in which order: each family at its own baud rate or TCP port, and then
 * at the others. */
#pragma once

#include "gateway/config/config.h"

/* Addresses run from 0 to below this. A format without any is tried with 0 or 1. */
#define SCAN_ADDRESS_LIMIT 1000
#define SCAN_BAUDS_MAX 16

#define SCAN_TCP_PORTS_MAX 64

struct tcp_ports {
    uint16_t numbers[SCAN_TCP_PORTS_MAX];
    size_t count;
};

/* Does nothing if the port is there already. */
void tcp_ports_add(struct tcp_ports *ports, unsigned port);

struct scan_plan {
    const struct catalog *catalog;
    struct port_config port;        /* without a baud rate, and perhaps without a TCP port */
    const struct wire_format *wire; /* NULL for all */
    struct tcp_ports only_ports;    /* unless empty, no other TCP port is tried */
    bool has_address[SCAN_ADDRESS_LIMIT];
    bool has_other_addresses; /* also those of each profile's `other_addresses` */
    unsigned bauds[SCAN_BAUDS_MAX];
    size_t baud_count;         /* 0 for the profiles' rates and then other common ones */
    struct login_config login; /* only its password and leaves_prompts count */
    int64_t timeout;
    int64_t time_limit; /* 0 for none */
    bool is_tracing;
    void (*progress)(const char *message); /* for each attempt and each find; may be NULL */
};

/* Passes a line to the plan's `progress`. */
__attribute__((format(printf, 2, 3))) void scan_plan_report(const struct scan_plan *plan,
                                                            const char *format, ...);

/* Milliseconds since some moment. */
int64_t scan_clock(void);

/* The lowest address of the plan that the format has, from `address` on; or FRAME_NO_ADDRESS. */
unsigned scan_plan_next_address(const struct scan_plan *plan, const struct wire_format *wire,
                                unsigned address);

/* The factory address if the plan has it, and else the lowest. */
unsigned scan_plan_first_address(const struct scan_plan *plan, const struct profile *profile);

/* One wire format at one baud rate or TCP port. */
struct attempt {
    const struct operation *first_probe;
    unsigned baud;
    unsigned tcp_port;
    const struct login_method *login; /* or NULL */
    bool is_likely;                   /* a profile or the user names this rate or port */
    bool is_guess;  /* neither a profile nor the user puts this format on this TCP port */
    bool was_begun; /* the factory address has been asked */
    bool is_done;   /* at every address, or its port has failed */
};

/* Its wire format, or for text the profile whose spelling it uses. */
const char *attempt_name(const struct attempt *attempt);

struct attempt_list {
    const struct scan_plan *plan;
    struct attempt *attempts; /* for the caller to free */
    size_t count;
};

struct attempt_list attempt_list_make(const struct scan_plan *plan);

/* Only another TCP port is worth trying after one that did not open. */
void attempt_list_give_up_port(struct attempt_list *list, unsigned tcp_port);

/* Ends the attempts that are not done, and names them for people: "the other addresses of a6, nex
 * at 9600 baud; a6, nex at 19200 baud". */
void attempt_list_abandon(struct attempt_list *list, char *text, size_t size);
