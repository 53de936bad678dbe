#include "web/access.h"

#include <openssl/crypto.h>
#include <openssl/sha.h>
#include <string.h>

#include "base/endpoint.h"
#include "base/instant.h"
#include "base/text.h"

#define FREE_FAILURES 5
#define DOUBLINGS_MAX 6 /* the wait starts at one second, and doubles this often */
#define FORGET_AFTER (15 * MINUTE)

bool access_admits_peer(const struct access *access, const struct in6_addr *address)
{
    return !access->has_proxy || IN6_ARE_ADDR_EQUAL(&access->proxy, address);
}

/* Another site can point its own name at 127.0.0.1, and would then count as the page's origin. */
static bool is_loopback_name(const char *host)
{
    struct endpoint endpoint;
    struct in6_addr address;
    struct error error;

    if (!host || !endpoint_parse(host, strlen(host), &endpoint, &error))
        return false;
    return strcmp(endpoint.host, "localhost") == 0 ||
           (address_parse(endpoint.host, &address) && address_is_loopback(&address));
}

/* A request that changes something must carry a header of the page's own. Another site can add one
 * only with a CORS permission, which this server never gives. The origin is compared with the host
 * only where no proxy can have rewritten the host. */
static bool is_from_the_page(const struct access_request *request, bool is_direct)
{
    const char *origin_host = request->origin ? strstr(request->origin, "://") : NULL;

    if (request->fetch_site && strcmp(request->fetch_site, "same-origin") != 0)
        return false;
    if (is_direct && request->origin &&
        !(origin_host && text_equal(origin_host + 3, request->host)))
        return false;
    return text_equal(request->requested_with, "display2mqtt");
}

/* Another site may link to the page. It may not load parts of it, which would let it use up the
 * limit on open pages. */
static bool is_loaded_by_another_site(const struct access_request *request)
{
    return request->fetch_site && strcmp(request->fetch_site, "same-origin") != 0 &&
           !text_equal(request->fetch_mode, "navigate");
}

/* Compares digests, which all have the same length, so the time taken tells nothing about the
 * password. */
static bool is_same_password(const char *first, const char *second)
{
    unsigned char digests[2][SHA256_DIGEST_LENGTH];

    return SHA256((const unsigned char *)first, strlen(first), digests[0]) &&
           SHA256((const unsigned char *)second, strlen(second), digests[1]) &&
           CRYPTO_memcmp(digests[0], digests[1], SHA256_DIGEST_LENGTH) == 0;
}

/* When the table is full, further addresses share its last record, so that changing addresses
 * gains no guesses. */
static struct access_failures *failures_of(struct access *access, const struct in6_addr *address,
                                           int64_t now)
{
    struct access_failures *unused = NULL;

    for (size_t i = 0; i < ACCESS_CLIENTS_MAX; i++) {
        struct access_failures *failures = &access->failures[i];

        if (now - failures->last_at > FORGET_AFTER)
            failures->count = 0;
        if (failures->count && IN6_ARE_ADDR_EQUAL(&failures->address, address))
            return failures;
        if (!failures->count && !unused)
            unused = failures;
    }
    if (!unused)
        return &access->failures[ACCESS_CLIENTS_MAX - 1];
    unused->address = *address;
    return unused;
}

static enum access_verdict judge_password(struct access *access,
                                          const struct access_request *request, int64_t now)
{
    if (!request->password)
        return ACCESS_NEEDS_PASSWORD;

    struct access_failures *failures = failures_of(access, &request->address, now);

    /* The right password must wait too, or the answer would still tell a guesser which it is. */
    if (failures->count >= FREE_FAILURES &&
        now - failures->last_at < SECOND << earlier(failures->count - FREE_FAILURES, DOUBLINGS_MAX))
        return ACCESS_SLOWED;
    if (is_same_password(request->password, access->password))
        return ACCESS_GRANTED;
    failures->count++;
    failures->last_at = now;
    return ACCESS_WRONG_PASSWORD;
}

enum access_verdict access_judge(struct access *access, const struct access_request *request,
                                 int64_t now)
{
    bool is_direct = !access->password && !access->has_proxy;

    if (is_direct && !is_loopback_name(request->host))
        return ACCESS_FOREIGN_HOST;
    if (request->is_change ? !is_from_the_page(request, is_direct)
                           : is_loaded_by_another_site(request))
        return ACCESS_FOREIGN_SITE;
    return access->password ? judge_password(access, request, now) : ACCESS_GRANTED;
}
