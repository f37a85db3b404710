#include "util/crypto.h"

#include <nettle/base16.h>
#include <nettle/base64.h>
#include <nettle/memops.h>
#include <nettle/nettle-meta.h>
#include <nettle/version.h>

static const uint8_t* bytes_of(SvText text) {
  return (const uint8_t*)(text.length ? text.data : "");
}

SvText sv_digest_bytes(SvDigestKind kind, SvText text, SvArena* arena) {
  static const struct nettle_hash* const hashes[] = {
      [SV_MD5] = &nettle_md5,       [SV_SHA1] = &nettle_sha1,     [SV_SHA256] = &nettle_sha256,
      [SV_SHA384] = &nettle_sha384, [SV_SHA512] = &nettle_sha512,
  };
  const struct nettle_hash* hash   = hashes[kind];
  void*                     state  = sv_arena_take(arena, hash->context_size);
  uint8_t*                  digest = SV_NEW_ARRAY(arena, uint8_t, hash->digest_size + 1);
  hash->init(state);
  hash->update(state, text.length, bytes_of(text));
#if NETTLE_VERSION_MAJOR >= 4
  hash->digest(state, digest);
#else
  hash->digest(state, hash->digest_size, digest);
#endif
  return (SvText){(const char*)digest, hash->digest_size};
}

bool sv_is_secret(SvText offered, SvText secret, SvArena* arena) {
  const SvText theirs = sv_digest_bytes(SV_SHA256, offered, arena);
  const SvText ours   = sv_digest_bytes(SV_SHA256, secret, arena);
  return memeql_sec(theirs.data, ours.data, ours.length);
}

SvText sv_hexadecimal(SvText bytes, SvArena* arena) {
  const size_t length = BASE16_ENCODE_LENGTH(bytes.length);
  char*        digits = SV_NEW_ARRAY(arena, char, length + 1);
  base16_encode_update(digits, bytes.length, bytes_of(bytes));
  return (SvText){digits, length};
}

SvText sv_base64_encode(SvText bytes, SvArena* arena) {
  const size_t length = BASE64_ENCODE_RAW_LENGTH(bytes.length);
  char*        text   = SV_NEW_ARRAY(arena, char, length + 1);
  base64_encode_raw(text, bytes.length, bytes_of(bytes));
  return (SvText){text, length};
}

bool sv_base64_decode(SvText text, SvText* bytes, SvArena* arena) {
  // Nettle 4 reads `length` as the room in `data`, before it sets it.
  size_t                   length = BASE64_DECODE_LENGTH(text.length);
  uint8_t*                 data   = SV_NEW_ARRAY(arena, uint8_t, length + 1);
  struct base64_decode_ctx decoder;
  base64_decode_init(&decoder);
  const bool valid = base64_decode_update(&decoder, &length, data, text.length, text.data);
  *bytes           = (SvText){(const char*)data, valid ? length : 0};
  return valid && base64_decode_final(&decoder);
}
