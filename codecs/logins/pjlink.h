/* PJLink's two proofs, so that tests can compare them with the standard's examples. */
#pragma once

#define PJLINK_PROOF_SIZE 97

/* The text that goes before the first request. It is empty if OpenSSL withholds the digest. */
void pjlink_prove_md5(const char *random, const char *password, char proof[PJLINK_PROOF_SIZE]);
void pjlink_prove_sha256(const char *random, const char *own_random, const char *password,
                         char proof[PJLINK_PROOF_SIZE]);
