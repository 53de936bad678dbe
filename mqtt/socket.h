/* Paho's socket. Paho neither shows it nor tunes it, so it is looked for among the process's
 * descriptors. Paho still owns it, and may close it in any call. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The descriptor, with Nagle's delay switched off, or -1. */
int mqtt_socket_find(int port);

/* Acknowledges what has been read at once. A broker that uses Nagle's algorithm, as mosquitto
 * does, would otherwise hold its next packet back for 40 ms. The kernel forgets this setting, so
 * repeat it after reading. */
void mqtt_socket_acknowledge(int descriptor);

bool mqtt_socket_is_writable(int descriptor);

/* Milliseconds since data last arrived, or 0 if the kernel does not say. Paho reads the answer to a
 * ping without any sign to its caller, so only the kernel knows that an idle broker is alive. */
int64_t mqtt_socket_silence(int descriptor);

/* The bytes that wait to be read. */
size_t mqtt_socket_count_unread(int descriptor);
