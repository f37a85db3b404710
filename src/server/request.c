#include "server/request.h"

#include "rdf/iri.h"
#include "util/url.h"

#include <stdlib.h>

SvRequest* sv_request_new(const SvSite* site, struct MHD_Connection* connection,
                          const char* target) {
  SvRequest* request  = sv_allocate(1, sizeof(SvRequest));
  SvText     rest     = sv_text(target);
  request->site       = site;
  request->connection = connection;
  request->started    = sv_now();
  request->path       = sv_arena_copy(&request->arena, sv_take_until(&rest, '?'));
  sv_request_add_parameters(request, rest);
  return request;
}

void sv_request_free(SvRequest* request) {
  sv_buffer_free(&request->body);
  sv_buffer_free(&request->out);
  sv_error_clear(&request->error);
  sv_arena_free(&request->arena);
  free(request);
}

SvText sv_request_header(const SvRequest* request, const char* name) {
  return sv_text_trim(
      sv_text(MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name)));
}

void sv_request_add_parameters(SvRequest* request, SvText encoded) {
  enum { MOST_PARAMETERS = 10000 };
  while (encoded.length) {
    if (request->parameters.count == MOST_PARAMETERS) {
      (void)SV_REFUSE(request, MHD_HTTP_BAD_REQUEST, "the request has more than %d parameters",
                      MOST_PARAMETERS);
      return;
    }
    SvText       value = sv_take_until(&encoded, '&');
    const SvText name  = sv_take_until(&value, '=');
    const SvPair field = {sv_url_decode(name, true, &request->arena),
                          sv_url_decode(value, true, &request->arena)};
    SV_APPEND(&request->arena, &request->parameters, field);
  }
}

SvTextList sv_request_values(SvRequest* request, const char* name) {
  SvTextList values = {0};
  for (size_t i = 0; i < request->parameters.count; ++i) {
    if (sv_text_is(request->parameters.items[i].name, name)) {
      SV_APPEND(&request->arena, &values, request->parameters.items[i].value);
    }
  }
  return values;
}

SvText sv_request_endpoint(SvRequest* request) {
  const SvText host   = sv_request_header(request, "Host");
  const bool   secure = request->site->options.tls_cert.length ||
                      sv_text_is(sv_request_header(request, "X-Forwarded-Proto"), "https");
  const SvText asked = sv_arena_format(&request->arena, "%s://%.*s/sparql",
                                       secure ? "https" : "http", SV_TEXT_ARGS(host));
  return host.length && sv_iri_is_valid(asked)
             ? asked
             : sv_arena_format(&request->arena, "%s/sparql", request->site->url);
}

int sv_request_socket(const SvRequest* request) {
  return MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CONNECTION_FD)
      ->connect_fd;
}
