#include "server/log.h"

#include "util/unicode.h"

#include <netdb.h>
#include <time.h>

enum { LONGEST_PART = 300 };

static void add_time(SvBuffer* line) {
  enum { SIZE = sizeof("2000-01-01T00:00:00Z") };
  const time_t now = time(NULL);
  struct tm    parts;
  line->length +=
      strftime(sv_buffer_reserve(line, SIZE), SIZE, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
}

static void add_part(SvBuffer* line, SvText text) {
  sv_buffer_add_char(line, ' ');
  sv_add_printable(line, text.length ? sv_text_slice(text, 0, sv_utf8_offset(text, LONGEST_PART))
                                     : SV_TEXT("-"));
}

static void add_client(SvBuffer* line, const SvRequest* request) {
  const struct sockaddr* address =
      MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
  const socklen_t size =
      address->sa_family == AF_INET ? sizeof(struct sockaddr_in) : sizeof(struct sockaddr_in6);
  char host[NI_MAXHOST] = "";
  getnameinfo(address, size, host, sizeof(host), NULL, 0, NI_NUMERICHOST);
  add_part(line, sv_text(host));
}

void sv_log_request(SvRequest* request) {
  SvBuffer line = {0};
  add_time(&line);
  add_client(&line, request);
  add_part(&line, request->method);
  add_part(&line, request->path);
  sv_buffer_format(&line, request->is_answered ? " %u" : " -", request->status);
  sv_buffer_format(&line, " ms=%.1f bytes=%zu rows=%zu statements=%zu",
                   (sv_now() - request->started) * 1000, request->bytes, request->rows,
                   request->statements);
  if (sv_failed(&request->error)) {
    sv_buffer_add_string(&line, " error:");
    add_part(&line, request->error.message);
  }
  request->site->options.log(sv_buffer_text(&line));
  sv_buffer_free(&line);
}
