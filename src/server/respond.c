#include "server/respond.h"

#include "server/work.h"
#include "util/json.h"
#include "util/unicode.h"

#include <math.h>
#include <sys/socket.h>

enum {
  LONGEST_NOTICE = 200,  ///< In characters
  NOTICE_SPACE   = 2048, ///< In bytes, for all of them: proxies refuse large heads
  LONGEST_PAUSE  = 3600, ///< The seconds that a client may leave a stream unread
};

static const unsigned STATUSES[] = {
    [SV_OK]          = MHD_HTTP_INTERNAL_SERVER_ERROR,
    [SV_BAD_INPUT]   = MHD_HTTP_BAD_REQUEST,
    [SV_FORBIDDEN]   = MHD_HTTP_FORBIDDEN,
    [SV_UNAVAILABLE] = MHD_HTTP_BAD_GATEWAY,
    [SV_TIMED_OUT]   = MHD_HTTP_GATEWAY_TIMEOUT,
    [SV_CANCELLED]   = MHD_HTTP_SERVICE_UNAVAILABLE,
    [SV_OVER_BUDGET] = MHD_HTTP_INSUFFICIENT_STORAGE,
    [SV_FAILED]      = MHD_HTTP_INTERNAL_SERVER_ERROR,
};

typedef struct {
  SvRequest* request;
  SvProducer produce;
  void*      context;
  size_t     sent; ///< Of the request's `out`
  bool       has_more;
} Stream;

void sv_respond_header(SvRequest* request, const char* name, const char* value) {
  SV_APPEND(&request->arena, &request->headers, (SvPair){sv_text(name), sv_text(value)});
}

/// Notices quote users' text, so all that could end or split a header is percent-encoded.
static void add_notices(SvRequest* request) {
  size_t space = 0;
  for (size_t i = 0; i < request->notices.count && space < NOTICE_SPACE; ++i) {
    const SvText notice = request->notices.items[i];
    const size_t length = sv_utf8_offset(notice, LONGEST_NOTICE);
    SvBuffer     value  = {0};
    for (size_t j = 0; j < length; ++j) {
      const unsigned char c = (unsigned char)notice.data[j];
      sv_buffer_format(&value, c < ' ' || c > '~' || c == '%' || c == ',' ? "%%%02X" : "%c", c);
    }
    space += value.length;
    sv_respond_header(request, "Starview-Notice", sv_buffer_finish(&value, &request->arena).data);
  }
}

static void queue(SvRequest* request, unsigned status, const char* media_type,
                  struct MHD_Response* response) {
  if (media_type) {
    const bool needs_charset =
        sv_text_starts_with(sv_text(media_type), SV_TEXT("text/")) && !strchr(media_type, ';');
    sv_respond_header(
        request, "Content-Type",
        sv_arena_format(&request->arena, "%s%s", media_type, needs_charset ? "; charset=utf-8" : "")
            .data);
  }
  sv_respond_header(request, "Content-Security-Policy",
                    request->policy ? request->policy
                                    : "default-src 'none'; frame-ancestors 'none'");
  sv_respond_header(request, "X-Content-Type-Options", "nosniff");
  sv_respond_header(request, "Cache-Control", "no-cache");
  sv_respond_header(request, "Vary", "Accept, Origin");
  add_notices(request);
  for (size_t i = 0; response && i < request->headers.count; ++i) {
    MHD_add_response_header(response, request->headers.items[i].name.data,
                            request->headers.items[i].value.data);
  }
  request->status      = status;
  request->is_answered = MHD_queue_response(request->connection, status, response) == MHD_YES;
  MHD_destroy_response(response);
}

bool sv_respond(SvRequest* request, unsigned status, const char* media_type) {
  sv_work_end(request);
  request->bytes = request->out.length;
  queue(request, status, media_type,
        MHD_create_response_from_buffer(request->out.length, request->out.data,
                                        MHD_RESPMEM_PERSISTENT));
  return true;
}

/// The failure as the client may see it. Strangers are not told about the servers behind this one.
static SvError shown_error(const SvRequest* request) {
  if (request->error.status == SV_UNAVAILABLE && request->site->options.is_public) {
    return (SvError){.status  = SV_UNAVAILABLE,
                     .message = SV_TEXT("a server that the query needs is not available")};
  }
  return request->error;
}

static void set_idle_limit(const SvRequest* request, double seconds) {
  MHD_set_connection_option(request->connection, MHD_CONNECTION_OPTION_TIMEOUT,
                            (unsigned)ceil(seconds));
}

/// Lets the client pause only while the query has time left, since it holds a place.
static void await_client(const SvRequest* request) {
  const double deadline = request->watch.deadline;
  const double left     = deadline > 0 ? deadline - sv_now() : LONGEST_PAUSE;
  set_idle_limit(request, request->place ? fmin(fmax(left, 1), LONGEST_PAUSE) : SV_IDLE_SECONDS);
}

static void refill(Stream* stream) {
  SvRequest* request  = stream->request;
  request->out.length = stream->sent = 0;
  set_idle_limit(request, 0); // The time that we take is not the client's
  stream->has_more =
      sv_watch_check(&request->watch, &request->error) && stream->produce(request, stream->context);
  if (!stream->has_more) {
    sv_work_end(request);
  }
  if (sv_failed(&request->error)) {
    // For whoever looks at the output. No format allows the quote that is left open.
    sv_buffer_add_string(&request->out, "\n\"starview: this answer is incomplete: ");
    sv_add_printable(&request->out, shown_error(request).message);
    sv_buffer_add_char(&request->out, '\n');
  }
  await_client(request);
}

/// A body without its last chunk is plainly broken. HTTP/1.0, which proxies still speak, has no
/// chunks and takes a closed connection for the end, so there the connection is reset.
static ssize_t break_off(const SvRequest* request) {
  if (request->is_old_http) {
    const struct sockaddr nowhere = {.sa_family = AF_UNSPEC};
    (void)connect(sv_request_socket(request), &nowhere, sizeof(nowhere));
  }
  return MHD_CONTENT_READER_END_WITH_ERROR;
}

static ssize_t read_stream(void* context, uint64_t position, char* target, size_t room) {
  Stream*    stream  = context;
  SvRequest* request = stream->request;
  (void)position;
  while (stream->sent == request->out.length && stream->has_more) {
    refill(stream);
  }
  const size_t left = request->out.length - stream->sent;
  if (!left) {
    return sv_failed(&request->error) ? break_off(request) : MHD_CONTENT_READER_END_OF_STREAM;
  }
  const size_t size = left < room ? left : room;
  memcpy(target, request->out.data + stream->sent, size);
  stream->sent += size;
  request->bytes += size;
  return (ssize_t)size;
}

bool sv_respond_stream(SvRequest* request, const char* media_type, SvProducer produce,
                       void* context) {
  if (!produce(request, context)) {
    return !sv_failed(&request->error) && sv_respond(request, MHD_HTTP_OK, media_type);
  }
  Stream* stream = SV_NEW(&request->arena, Stream);
  *stream        = (Stream){request, produce, context, .has_more = true};
  await_client(request);
  queue(request, MHD_HTTP_OK, media_type,
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, SV_RESPONSE_PIECE, read_stream, stream,
                                          NULL));
  return true;
}

static void add_member(SvBuffer* out, const char* key, SvText text) {
  SvBuffer printable = {0};
  sv_add_printable(&printable, text); // Which is also valid UTF-8
  sv_buffer_format(out, ",\"%s\":", key);
  sv_json_add_string(out, sv_buffer_text(&printable));
  sv_buffer_free(&printable);
}

static void add_problem(SvBuffer* out, unsigned status, const SvError* error) {
  sv_buffer_format(out, "{\"status\":%u", status);
  add_member(out, "title", sv_text(MHD_get_reason_phrase_for(status)));
  add_member(out, "detail", error->message);
  if (error->hint.length) {
    add_member(out, "hint", error->hint);
  }
  if (error->line) {
    sv_buffer_format(out, ",\"line\":%zu,\"column\":%zu", error->line, error->column);
  }
  sv_buffer_add_string(out, "}\n");
}

void sv_respond_error(SvRequest* request) {
  sv_work_end(request);
  const SvText   problem = SV_TEXT("application/problem+json");
  const SvError  error   = shown_error(request);
  const unsigned status  = request->status ? request->status : STATUSES[error.status];
  const bool     as_problem =
      sv_text_find(sv_request_header(request, "Accept"), problem) != SV_NOT_FOUND;
  if (status == MHD_HTTP_SERVICE_UNAVAILABLE) {
    sv_respond_header(request, "Retry-After", "1");
  }
  request->out.length = 0;
  if (as_problem) {
    add_problem(&request->out, status, &error);
  } else {
    sv_error_format(&error, &request->out);
  }
  sv_respond(request, status, as_problem ? problem.data : "text/plain");
}
