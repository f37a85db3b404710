// Digests, and the encodings of bytes as text.
//
// This is the only user of Nettle, whose calls differ between its versions 3 and 4.
#ifndef SV_UTIL_CRYPTO_H
#define SV_UTIL_CRYPTO_H

#include "util/arena.h"

typedef enum { SV_MD5, SV_SHA1, SV_SHA256, SV_SHA384, SV_SHA512 } SvDigestKind;

/// The bytes of the digest of `text`.
SvText sv_digest_bytes(SvDigestKind kind, SvText text, SvArena* arena);

/// Whether `offered` equals `secret`. The time that this takes does not tell where they differ.
bool sv_is_secret(SvText offered, SvText secret, SvArena* arena);

/// Two digits in lower case for each byte.
SvText sv_hexadecimal(SvText bytes, SvArena* arena);

/// `bytes` in base64, with padding and without line breaks.
SvText sv_base64_encode(SvText bytes, SvArena* arena);

/// Reads base64, skipping white space, and returns whether it is well formed. If only its padding
/// is missing, `*bytes` holds its bytes all the same; after any other fault it is empty.
bool sv_base64_decode(SvText text, SvText* bytes, SvArena* arena);

#endif
