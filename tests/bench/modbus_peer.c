/* For the benchmark: a bare libmodbus server, and a client that times reads.
 *
 *     modbus_peer serve PORT
 *     modbus_peer time PORT OTHER_PORT    prints the median read of each, in microseconds
 */
#include <modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define UNITS 247
#define REGISTERS 20
#define BATCHES 40
#define READS ((size_t)BATCHES * UNITS)

static modbus_t *open_context(const char *port)
{
    return modbus_new_tcp("127.0.0.1", (int)strtol(port, NULL, 10));
}

static int serve(const char *port)
{
    modbus_t *context = open_context(port);
    modbus_mapping_t *mapping = modbus_mapping_new(0, 0, REGISTERS, 0);
    uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
    int listener = modbus_tcp_listen(context, 1);
    int length;

    if (listener < 0 || puts("listening") < 0 || fflush(stdout) != 0 ||
        modbus_tcp_accept(context, &listener) < 0)
        return EXIT_FAILURE;
    while ((length = modbus_receive(context, request)) > 0)
        modbus_reply(context, request, length, mapping);
    return EXIT_SUCCESS;
}

static double microseconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static int compare_times(const void *first, const void *second)
{
    const double difference = *(const double *)first - *(const double *)second;

    return (difference > 0) - (difference < 0);
}

/* The servers take turns, a round of all units each, so that both meet the same load. */
static int time_reads(char **ports)
{
    static double times[2][READS];
    modbus_t *contexts[] = {open_context(ports[0]), open_context(ports[1])};
    uint16_t registers[REGISTERS];

    if (modbus_connect(contexts[0]) != 0 || modbus_connect(contexts[1]) != 0)
        return EXIT_FAILURE;
    for (size_t i = 0; i < 2 * READS; i++) {
        const size_t server = i / UNITS % 2;

        modbus_set_slave(contexts[server], (int)(i % UNITS) + 1);

        const double start = microseconds();

        if (modbus_read_registers(contexts[server], 0, REGISTERS, registers) != REGISTERS)
            return EXIT_FAILURE;
        times[server][i / UNITS / 2 * UNITS + i % UNITS] = microseconds() - start;
    }
    for (size_t server = 0; server < 2; server++) {
        qsort(times[server], READS, sizeof(double), compare_times);
        printf("%f\n", times[server][READS / 2]);
    }
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    if (argc == 3 && strcmp(argv[1], "serve") == 0)
        return serve(argv[2]);
    return argc == 4 ? time_reads(argv + 2) : EXIT_FAILURE;
}
