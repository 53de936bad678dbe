/* Any bytes as a Modbus client's stream. Whatever passes as a request must be one that libmodbus
 * answers without its own complaint about the form, after which it would sleep. */
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bms/modbus_request.h"

#define FUNCTION_AT 7

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void check_reply(const struct modbus_request *request)
{
    static uint16_t registers[2 * (UINT16_MAX + 1)];
    modbus_mapping_t mapping = {
        .nb_registers = 2 * (UINT16_MAX + 1),
        .tab_registers = registers,
        .nb_input_registers = 2 * (UINT16_MAX + 1),
        .tab_input_registers = registers,
    };
    modbus_t *library = modbus_new_tcp(NULL, 0);
    uint8_t reply[MODBUS_TCP_MAX_ADU_LENGTH];
    int sockets[2];

    require(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) == 0);
    modbus_set_socket(library, sockets[0]);
    require(modbus_reply(library, request->frame.data, (int)request->frame.length, &mapping) > 0);
    require(read(sockets[1], reply, sizeof reply) > FUNCTION_AT);
    require(reply[FUNCTION_AT] == request->frame.data[FUNCTION_AT]);
    for (size_t i = 0; request->words && i < request->count; i++)
        require(registers[request->address + i] == modbus_request_word(request, i));
    close(sockets[0]);
    close(sockets[1]);
    modbus_free(library);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bytes rest = {data, size};
    struct modbus_request request;
    enum modbus_framing framing;

    while ((framing = modbus_request_parse(rest, &request)) == FRAMING_WHOLE) {
        const size_t length = request.frame.length;

        require(length > FUNCTION_AT && length <= rest.length);

        /* However the network cuts it up, it is waited for. */
        for (size_t cut = 0; cut < length; cut++)
            require(modbus_request_parse((struct bytes){rest.data, cut},
                                         &(struct modbus_request){0}) == FRAMING_INCOMPLETE);
        if (!request.exception)
            check_reply(&request);
        rest = (struct bytes){rest.data + length, rest.length - length};
    }

    /* The server's buffer holds one frame, so a full one must never ask for more. */
    require(framing == FRAMING_RUBBISH || rest.length < MODBUS_TCP_MAX_ADU_LENGTH);
    return 0;
}
