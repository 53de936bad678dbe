#include "mqtt/probe_tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <poll.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "mqtt/client.h"
#include "mqtt/clock.h"
#include "mqtt/probe_http.h"

enum {
    VERDICT_TIMEOUT_MS = 1000
};

struct handshake {
    const struct mqtt_broker *broker;
    SSL *ssl;
    bool was_answered; /* the peer answered in TLS, even if with an alert */
    bool was_asked_for_certificate;
    bool is_timed_out;

    /* These describe the certificate that failed the check. It may be the broker's own, or that of
     * an authority in its chain. */
    char valid_from[32];
    char valid_until[32];
};

/* OpenSSL's words for the first error since its queue was cleared. */
static void describe_error(char *buffer, size_t size)
{
    const unsigned long error = ERR_peek_error();
    char system_text[128];
    const char *text = ERR_SYSTEM_ERROR(error)
                           ? strerror_r(ERR_GET_REASON(error), system_text, sizeof system_text)
                           : ERR_reason_error_string(error);
    text_copy(buffer, size, text ? text : "");
}

static bool fail_file(struct mqtt_failure *failure, enum mqtt_cause cause, const char *path)
{
    char reason[128];
    describe_error(reason, sizeof reason);
    mqtt_fail(failure, cause, path);
    if (ERR_SYSTEM_ERROR(ERR_peek_error()) || ERR_GET_LIB(ERR_peek_error()) == ERR_LIB_X509)
        text_append(failure->detail, sizeof failure->detail, ": %s", reason);
    return false;
}

static bool load_files(SSL_CTX *context, const struct mqtt_options *options,
                       struct mqtt_failure *failure)
{
    /* Without a passphrase OpenSSL would ask the terminal for one. */
    SSL_CTX_set_default_passwd_cb_userdata(context, (void *)"");

    if (!options->ca_file)
        SSL_CTX_set_default_verify_paths(context);
    else if (SSL_CTX_load_verify_locations(context, options->ca_file, NULL) != 1)
        return fail_file(failure, MQTT_CAUSE_CA_FILE, options->ca_file);

    if (!options->cert_file)
        return true;
    ERR_clear_error();
    if (SSL_CTX_use_certificate_chain_file(context, options->cert_file) != 1)
        return fail_file(failure, MQTT_CAUSE_CERT_FILE, options->cert_file);
    const char *key_file = options->key_file ? options->key_file : options->cert_file;
    if (SSL_CTX_use_PrivateKey_file(context, key_file, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1)
        return fail_file(failure, MQTT_CAUSE_KEY_FILE, key_file);
    return true;
}

static void format_time(char *buffer, size_t size, const ASN1_TIME *time)
{
    struct tm parts;
    if (ASN1_TIME_to_tm(time, &parts) != 1 ||
        strftime(buffer, size, "%Y-%m-%d %H:%M UTC", &parts) == 0)
        text_copy(buffer, size, "an unreadable date");
}

static void list_names(char *buffer, size_t size, X509 *certificate)
{
    GENERAL_NAMES *names = X509_get_ext_d2i(certificate, NID_subject_alt_name, NULL, NULL);
    buffer[0] = '\0';
    for (int i = 0; i < sk_GENERAL_NAME_num(names); i++) {
        const GENERAL_NAME *name = sk_GENERAL_NAME_value(names, i);
        if (name->type == GEN_DNS)
            text_append(buffer, size, "%s%.*s", buffer[0] ? ", " : "",
                        ASN1_STRING_length(name->d.dNSName),
                        (const char *)ASN1_STRING_get0_data(name->d.dNSName));
    }
    GENERAL_NAMES_free(names);
    if (!buffer[0])
        X509_NAME_get_text_by_NID(X509_get_subject_name(certificate), NID_commonName, buffer,
                                  (int)size);
    text_clean(buffer);
}

static int note_certificate(int is_valid, X509_STORE_CTX *store)
{
    const SSL *ssl = X509_STORE_CTX_get_ex_data(store, SSL_get_ex_data_X509_STORE_CTX_idx());
    struct handshake *handshake = SSL_get_app_data(ssl);
    const X509 *certificate = X509_STORE_CTX_get_current_cert(store);
    if (!is_valid && certificate) {
        format_time(handshake->valid_from, sizeof handshake->valid_from,
                    X509_get0_notBefore(certificate));
        format_time(handshake->valid_until, sizeof handshake->valid_until,
                    X509_get0_notAfter(certificate));
    }
    return is_valid;
}

static void note_answer(int is_sent, int version, int type, const void *bytes, size_t length,
                        SSL *ssl, void *context)
{
    struct handshake *handshake = SSL_get_app_data(ssl);
    (void)version, (void)bytes, (void)length, (void)context;
    if (!is_sent && (type == SSL3_RT_HANDSHAKE || type == SSL3_RT_ALERT))
        handshake->was_answered = true;
}

static int note_request(SSL *ssl, void *context)
{
    struct handshake *handshake = context;
    (void)ssl;
    handshake->was_asked_for_certificate = true;
    return 1;
}

static bool wait_for(const SSL *ssl, short events, int64_t timeout)
{
    struct pollfd wanted = {.fd = SSL_get_fd(ssl), .events = events};
    return timeout > 0 && poll(&wanted, 1, (int)timeout) > 0;
}

static bool shake_hands(struct handshake *handshake)
{
    const int64_t deadline = mqtt_now() + MQTT_CONNECT_TIMEOUT_MS;
    for (;;) {
        ERR_clear_error();
        const int error = SSL_get_error(handshake->ssl, SSL_connect(handshake->ssl));
        if (error != SSL_ERROR_WANT_READ && error != SSL_ERROR_WANT_WRITE)
            return error == SSL_ERROR_NONE;
        if (!wait_for(handshake->ssl, error == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT,
                      deadline - mqtt_now())) {
            handshake->is_timed_out = true;
            return false;
        }
    }
}

/* In TLS 1.3 the broker judges the client's certificate after the handshake looks complete. */
static bool is_client_accepted(const struct handshake *handshake)
{
    if (!handshake->was_asked_for_certificate || SSL_version(handshake->ssl) < TLS1_3_VERSION ||
        !wait_for(handshake->ssl, POLLIN, VERDICT_TIMEOUT_MS))
        return true;
    char byte;
    ERR_clear_error();
    const int error = SSL_get_error(handshake->ssl, SSL_peek(handshake->ssl, &byte, 1));
    return error == SSL_ERROR_NONE || error == SSL_ERROR_WANT_READ;
}

/* The same two checks as Paho's, so that both come to the same verdict. */
static bool check_name(const struct handshake *handshake, struct mqtt_failure *failure)
{
    const char *host = handshake->broker->url.host;
    X509 *certificate = SSL_get0_peer_certificate(handshake->ssl);
    if (!certificate)
        return mqtt_fail(failure, MQTT_CAUSE_BAD_CERTIFICATE, "it sent none");
    if (X509_check_host(certificate, host, 0, 0, NULL) == 1 ||
        X509_check_ip_asc(certificate, host, 0) == 1)
        return true;
    mqtt_fail(failure, MQTT_CAUSE_WRONG_NAME, NULL);
    list_names(failure->detail, sizeof failure->detail, certificate);
    return false;
}

static bool explain_chain(const struct handshake *handshake, long verdict,
                          struct mqtt_failure *failure)
{
    switch (verdict) {
    case X509_V_ERR_CERT_HAS_EXPIRED:
        mqtt_fail(failure, MQTT_CAUSE_EXPIRED, "valid until ");
        text_append(failure->detail, sizeof failure->detail, "%s", handshake->valid_until);
        return false;
    case X509_V_ERR_CERT_NOT_YET_VALID:
        mqtt_fail(failure, MQTT_CAUSE_NOT_YET_VALID, "valid from ");
        text_append(failure->detail, sizeof failure->detail, "%s", handshake->valid_from);
        return false;
    case X509_V_ERR_DEPTH_ZERO_SELF_SIGNED_CERT:
    case X509_V_ERR_SELF_SIGNED_CERT_IN_CHAIN:
    case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT:
    case X509_V_ERR_UNABLE_TO_GET_ISSUER_CERT_LOCALLY:
    case X509_V_ERR_UNABLE_TO_VERIFY_LEAF_SIGNATURE:
        return mqtt_fail(failure, MQTT_CAUSE_UNKNOWN_AUTHORITY, NULL);
    default:
        return mqtt_fail(failure, MQTT_CAUSE_BAD_CERTIFICATE,
                         X509_verify_cert_error_string(verdict));
    }
}

static bool explain_handshake(const struct handshake *handshake, struct mqtt_failure *failure)
{
    const long verdict = SSL_get_verify_result(handshake->ssl);
    if (verdict != X509_V_OK)
        return explain_chain(handshake, verdict, failure);
    if (handshake->is_timed_out)
        return mqtt_fail(failure, MQTT_CAUSE_SILENT, NULL);

    char reason[128];
    describe_error(reason, sizeof reason);
    if (handshake->was_asked_for_certificate && !handshake->broker->options.cert_file)
        return mqtt_fail(failure, MQTT_CAUSE_CLIENT_CERTIFICATE_REQUIRED, NULL);
    if (handshake->was_asked_for_certificate)
        return mqtt_fail(failure, MQTT_CAUSE_CLIENT_CERTIFICATE_REFUSED, reason);

    if (!handshake->was_answered)
        return mqtt_fail(failure, MQTT_CAUSE_NOT_TLS, NULL);
    return mqtt_fail(failure, MQTT_CAUSE_HANDSHAKE, reason);
}

static bool probe_http(SSL *ssl, struct mqtt_failure *failure)
{
    BIO *link = memory_require(BIO_new(BIO_f_ssl()));
    BIO_set_ssl(link, ssl, BIO_NOCLOSE);
    const bool has_passed = mqtt_probe_http(link, failure);
    BIO_free_all(link);
    return has_passed;
}

static bool try_handshake(SSL_CTX *context, const struct mqtt_broker *broker, int descriptor,
                          struct mqtt_failure *failure)
{
    struct handshake handshake = {.broker = broker, .ssl = memory_require(SSL_new(context))};
    SSL_set_app_data(handshake.ssl, &handshake);
    SSL_set_verify(handshake.ssl, SSL_VERIFY_PEER, note_certificate);
    SSL_set_msg_callback(handshake.ssl, note_answer);
    SSL_set_cert_cb(handshake.ssl, note_request, &handshake);
    SSL_set_tlsext_host_name(handshake.ssl, broker->url.host);
    SSL_set_fd(handshake.ssl, descriptor);

    const bool has_passed =
        shake_hands(&handshake) && is_client_accepted(&handshake)
            ? check_name(&handshake, failure) && probe_http(handshake.ssl, failure)
            : explain_handshake(&handshake, failure);
    if (has_passed)
        SSL_shutdown(handshake.ssl);
    SSL_free(handshake.ssl);
    return has_passed;
}

bool mqtt_probe_tls(const struct mqtt_broker *broker, int descriptor, struct mqtt_failure *failure)
{
    SSL_CTX *context = memory_require(SSL_CTX_new(TLS_client_method()));
    ERR_clear_error();
    const bool has_passed = load_files(context, &broker->options, failure) &&
                            try_handshake(context, broker, descriptor, failure);
    SSL_CTX_free(context);
    return has_passed;
}
