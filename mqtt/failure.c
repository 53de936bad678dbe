#include "mqtt/failure.h"

#include "base/text.h"

static const struct wording {
    const char *what;
    const char *next;
} wordings[MQTT_CAUSE_COUNT] = {
    [MQTT_CAUSE_BAD_URL] =
        {
            .what = "not understood",
            .next = "write mqtt.url as mqtt://HOST:PORT, or with mqtts, ws or wss, and without "
                    "credentials",
        },
    [MQTT_CAUSE_LOCAL] =
        {
            .what = "cannot start a connection",
            .next = "check this machine's limits on threads and open files",
        },
    [MQTT_CAUSE_UNRESOLVED] =
        {
            .what = "the host name does not resolve",
            .next = "check mqtt.url and this machine's DNS",
        },
    [MQTT_CAUSE_REFUSED] =
        {
            .what = "connection refused",
            .next = "check that the broker is running and listens on this address and port",
        },
    [MQTT_CAUSE_UNREACHABLE] =
        {
            .what = "unreachable",
            .next = "check the network and the address in mqtt.url",
        },
    [MQTT_CAUSE_SILENT] =
        {
            .what = "no answer",
            .next =
                "the broker is frozen or overloaded, or the network drops its packets: check both",
        },
    [MQTT_CAUSE_NOT_MQTT] =
        {
            .what = "closed the connection without an MQTT answer",
            .next = "check that the scheme in mqtt.url (mqtt, mqtts, ws or wss) is the one this "
                    "port serves",
        },
    [MQTT_CAUSE_LOST] =
        {
            .what = "connection lost",
            .next = "the broker's log may say why",
        },
    [MQTT_CAUSE_WEB_SERVER] =
        {
            .what = "a web server answers on this port",
            .next = "check that the scheme and port in mqtt.url are the broker's, and with ws or "
                    "wss the path too",
        },
    [MQTT_CAUSE_OTHER_ADDRESS] =
        {
            .what = "with TLS, only one address of a name can be tried",
            .next = "have the broker listen on that one too, or use a name that has only the other",
        },
    [MQTT_CAUSE_WILL] =
        {
            .what = "refuses a last will that is retained at QoS 1",
            .next = "allow both on the broker (retain_available and max_qos in mosquitto)",
        },
    [MQTT_CAUSE_UNACKNOWLEDGED] =
        {
            .what = "answers, but never acknowledged a message",
            .next = "it probably drops what exceeds a limit: set mqtt.max_publish_rate, to 100 for "
                    "AWS IoT",
        },
    [MQTT_CAUSE_CA_FILE] =
        {
            .what = "cannot use ca_file",
            .next = "give a PEM file of certificates that this user can read",
        },
    [MQTT_CAUSE_CERT_FILE] =
        {
            .what = "cannot use cert_file",
            .next = "give a PEM certificate that this user can read",
        },
    [MQTT_CAUSE_KEY_FILE] =
        {
            .what = "cannot use key_file",
            .next = "give the certificate's own PEM key, without a passphrase, in a file that this "
                    "user can read",
        },
    [MQTT_CAUSE_NOT_TLS] =
        {
            .what = "this port does not speak TLS",
            .next = "use the broker's TLS port, often 8883, or mqtt:// or ws:// in mqtt.url",
        },
    [MQTT_CAUSE_HANDSHAKE] =
        {
            .what = "the TLS handshake failed",
            .next = "check the TLS versions and ciphers that the broker allows",
        },
    [MQTT_CAUSE_WRONG_NAME] =
        {
            .what = "its certificate is for another host name",
            .next = "use a name from the certificate in mqtt.url, or reissue the certificate",
        },
    [MQTT_CAUSE_UNKNOWN_AUTHORITY] =
        {
            .what = "its certificate is signed by an unknown authority",
            .next = "set mqtt.ca_file to that authority's certificate",
        },
    [MQTT_CAUSE_EXPIRED] =
        {
            .what = "its certificate has expired",
            .next = "renew it, or correct this machine's clock",
        },
    [MQTT_CAUSE_NOT_YET_VALID] =
        {
            .what = "its certificate is not valid yet",
            .next = "check this machine's clock, which may still be waiting for network time",
        },
    [MQTT_CAUSE_BAD_CERTIFICATE] =
        {
            .what = "its certificate is not acceptable",
            .next = "reissue the certificate",
        },
    [MQTT_CAUSE_CLIENT_CERTIFICATE_REQUIRED] =
        {
            .what = "a client certificate is required",
            .next = "set mqtt.cert_file and mqtt.key_file",
        },
    [MQTT_CAUSE_CLIENT_CERTIFICATE_REFUSED] =
        {
            .what = "the client certificate was refused",
            .next =
                "check that mqtt.cert_file is in date and from an authority that the broker trusts",
        },
    [MQTT_CAUSE_VERSION] =
        {
            .what = "MQTT 3.1.1 was refused",
            .next = "allow that version on the broker",
        },
    [MQTT_CAUSE_CLIENT_ID] =
        {
            .what = "the client id was refused",
            .next = "set mqtt.client_id to one that the broker allows",
        },
    [MQTT_CAUSE_UNAVAILABLE] =
        {
            .what = "the service is unavailable",
            .next = "the broker's log may say why",
        },
    [MQTT_CAUSE_PASSWORD] =
        {
            .what = "the user name or password was refused",
            .next =
                "check mqtt.username and its password, and that the broker lets this user connect",
        },
    [MQTT_CAUSE_NOT_AUTHORISED] =
        {
            .what = "not authorised without a user name",
            .next = "set mqtt.username and mqtt.password_file",
        },
};

bool mqtt_fail(struct mqtt_failure *failure, enum mqtt_cause cause, const char *detail)
{
    failure->cause = cause;
    text_copy(failure->detail, sizeof failure->detail, detail ? detail : "");
    return false;
}

void mqtt_failure_describe(const struct mqtt_failure *failure, const struct mqtt_broker *broker,
                           struct error *message)
{
    const struct wording *wording = &wordings[failure->cause];
    error_set(message, "broker %s: %s", broker->url.name, wording->what);
    if (failure->detail[0])
        text_append(message->text, sizeof message->text, " (%s)", failure->detail);
    text_append(message->text, sizeof message->text, "; %s", wording->next);
}
