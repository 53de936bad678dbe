#include "gateway/port/tcp_stream.h"

#include <string.h>
#include <sys/param.h>

#include "gateway/port/tcp.h"

void tcp_stream_open(struct tcp_stream *stream, int descriptor)
{
    *stream = (struct tcp_stream){.mode = TCP_STREAM_UNDECIDED, .descriptor = descriptor};
}

void tcp_stream_close(struct tcp_stream *stream)
{
    telnet_link_free(stream->telnet);
    tcp_close(stream->descriptor);
    *stream = (struct tcp_stream){.descriptor = -1};
}

void tcp_stream_start_telnet(struct tcp_stream *stream, unsigned baud, struct framing framing)
{
    stream->mode = TCP_STREAM_TELNET;
    stream->telnet = telnet_link_new(stream->descriptor, baud, framing);
}

static struct bytes decode(struct tcp_stream *stream, struct bytes input, uint8_t *buffer)
{
    return (struct bytes){buffer, telnet_link_receive(stream->telnet, input, buffer)};
}

/* The first bytes are held back for as long as they may be a telnet server's greeting. */
static struct bytes recognise(struct tcp_stream *stream, struct bytes input, uint8_t *buffer)
{
    const size_t held = stream->start_length;
    const size_t added = MIN(input.length, sizeof stream->start - held);

    memcpy(stream->start + held, input.data, added);
    stream->start_length += added;
    if (!telnet_link_may_be_greeting((struct bytes){stream->start, stream->start_length})) {
        stream->mode = TCP_STREAM_RAW;
        memcpy(buffer, stream->start, held);
        memcpy(buffer + held, input.data, input.length);
        return (struct bytes){buffer, held + input.length};
    }
    if (stream->start_length < TELNET_GREETING_SIZE)
        return (struct bytes){buffer, 0};
    if (stream->has_sent_ff) {
        stream->mode = TCP_STREAM_SPOILT;
        return (struct bytes){buffer, 0};
    }
    tcp_stream_start_telnet(stream, 0, (struct framing){0});
    decode(stream, (struct bytes){stream->start, held}, buffer);
    return decode(stream, input, buffer);
}

struct bytes tcp_stream_receive(struct tcp_stream *stream, struct bytes input, uint8_t *buffer)
{
    struct bytes bytes = input;

    tcp_acknowledge(stream->descriptor);
    if (stream->mode == TCP_STREAM_UNDECIDED)
        bytes = recognise(stream, input, buffer);
    else if (stream->mode == TCP_STREAM_TELNET)
        bytes = decode(stream, input, buffer);
    last_words_add(&stream->last_words, bytes);
    return bytes;
}

void tcp_stream_send(struct tcp_stream *stream, struct bytes bytes)
{
    if (stream->mode == TCP_STREAM_UNDECIDED)
        stream->has_sent_ff |= memchr(bytes.data, 0xFF, bytes.length) != NULL;
    if (stream->mode == TCP_STREAM_TELNET)
        telnet_link_send(stream->telnet, bytes);
    else
        tcp_send(stream->descriptor, bytes);
}

void tcp_stream_keep_early(struct tcp_stream *stream, struct bytes bytes)
{
    if (bytes.length > sizeof stream->early - stream->early_length)
        return;
    memcpy(stream->early + stream->early_length, bytes.data, bytes.length);
    stream->early_length += bytes.length;
}

struct bytes tcp_stream_copy_early(const struct tcp_stream *stream,
                                   uint8_t buffer[TCP_STREAM_EARLY_SIZE])
{
    memcpy(buffer, stream->early, stream->early_length);
    return (struct bytes){buffer, stream->early_length};
}
