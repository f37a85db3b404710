#include "util/url.h"

#include "util/ascii.h"
#include "util/unicode.h"

#include <arpa/inet.h>
#include <curl/curl.h>

static SvText get_part(CURLU* handle, CURLUPart part, SvArena* arena) {
  char* value = NULL;
  curl_url_get(handle, part, &value, 0);
  const SvText copy = sv_arena_copy(arena, sv_text(value));
  curl_free(value);
  return copy;
}

bool sv_url_parse(const char* text, SvArena* arena, SvUrl* url) {
  CURLU*     handle = curl_url();
  const bool valid =
      curl_url_set(handle, CURLUPART_URL, text, CURLU_NON_SUPPORT_SCHEME) == CURLUE_OK;
  *url = (SvUrl){
      .scheme   = get_part(handle, CURLUPART_SCHEME, arena),
      .username = sv_url_decode(get_part(handle, CURLUPART_USER, arena), false, arena),
      .password = sv_url_decode(get_part(handle, CURLUPART_PASSWORD, arena), false, arena),
      .host     = get_part(handle, CURLUPART_HOST, arena),
      .port     = get_part(handle, CURLUPART_PORT, arena),
      .path     = get_part(handle, CURLUPART_PATH, arena),
      .query    = get_part(handle, CURLUPART_QUERY, arena),
  };
  curl_url_cleanup(handle);
  return valid;
}

SvText sv_url_resolve(const char* base, const char* location, SvArena* arena) {
  CURLU*     handle = curl_url();
  const bool valid =
      curl_url_set(handle, CURLUPART_URL, base, 0) == CURLUE_OK &&
      curl_url_set(handle, CURLUPART_URL, location, CURLU_NON_SUPPORT_SCHEME) == CURLUE_OK;
  const SvText url = valid ? get_part(handle, CURLUPART_URL, arena) : SV_TEXT("");
  curl_url_cleanup(handle);
  return url;
}

bool sv_host_is_loopback(SvText host) {
  SvArena        arena = {0};
  struct in_addr address;
  const bool     is_ipv4 = inet_pton(AF_INET, sv_arena_copy(&arena, host).data, &address) == 1;
  sv_arena_free(&arena);
  if (is_ipv4) {
    return ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
  }
  return sv_text_equals_caseless(host, SV_TEXT("localhost")) || sv_text_is(host, "[::1]");
}

void sv_url_add_encoded(SvBuffer* out, SvText text, bool (*is_kept)(uint32_t)) {
  size_t written = 0;
  for (size_t i = 0; i < text.length;) {
    const size_t start = i;
    if (sv_is_unreserved((unsigned char)text.data[i])) {
      ++i;
    } else if (!is_kept(sv_utf8_next(text, &i))) {
      sv_buffer_add(out, sv_text_slice(text, written, start));
      for (written = start; written < i; ++written) {
        const unsigned char byte     = (unsigned char)text.data[written];
        const char          escape[] = {'%', sv_hex_digit(byte >> 4U), sv_hex_digit(byte)};
        sv_buffer_add(out, (SvText){escape, sizeof(escape)});
      }
    }
  }
  sv_buffer_add(out, sv_text_from(text, written));
}

void sv_url_add_safe(SvBuffer* out, SvText text) {
  sv_url_add_encoded(out, text, sv_is_unreserved);
}

SvText sv_url_decode(SvText text, bool is_form, SvArena* arena) {
  char*  data   = sv_arena_allocate(arena, text.length + 1, 1);
  size_t length = 0;
  for (size_t i = 0; i < text.length; ++i) {
    const char* at = text.data + i;
    if (*at == '%' && i + 2 < text.length && sv_hex_value(at[1]) >= 0 && sv_hex_value(at[2]) >= 0) {
      data[length++] = (char)(16 * sv_hex_value(at[1]) + sv_hex_value(at[2]));
      i += 2;
    } else {
      data[length++] = (char)(is_form && *at == '+' ? ' ' : *at);
    }
  }
  return (SvText){data, length};
}

SvText sv_media_type(SvText content_type, SvArena* arena) {
  const size_t end = sv_text_find(content_type, SV_TEXT(";"));
  const SvText type =
      sv_text_trim(sv_text_slice(content_type, 0, end == SV_NOT_FOUND ? content_type.length : end));
  return sv_lower_text(type, arena);
}
