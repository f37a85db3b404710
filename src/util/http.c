#include "util/http.h"

#include "util/backlog.h"
#include "util/curl.h"
#include "util/temporary.h"
#include "util/url.h"

#include <stdlib.h>

enum {
  MOST_REDIRECTS = 10,

  RECEIVE_SIZE = 32 * 1024, ///< libcurl reads up to a hundred of these in one go

  // A sender notices progress only when a good part of its socket's buffer (up to 4 MB) is free.
  PACE_BYTES   = 4 * 1024 * 1024,
  PACE_SECONDS = 8,
};

/// The seconds between checks of the watch while waiting.
static const double TICK = 0.05;

typedef struct Channel Channel;

/// One transfer at a time, with its open connections. Since no two transfers share a multi handle,
/// a reply advances only when it is pulled.
struct Channel {
  CURLM*   multi;
  CURL*    easy;
  SvBuffer piece; ///< The part of the body that was read last
  Channel* next_idle;
};

struct SvHttp {
  Channel* idle;
};

typedef struct {
  SvHttpReply   head; ///< First, so that the caller's pointer is ours
  SvHttp*       http;
  Channel*      channel;
  SvHttpRequest request;
  SvWatch*      watch;
  SvArena       arena;
  SvUrl         url;
  const char*   location;   ///< The header of that name in the reply, or NULL
  SvBacklog*    backlog;    ///< Set once a body turns out to come in several pieces
  bool          has_unread; ///< The channel's piece has not been handed out yet
  bool          at_end;     ///< No more pieces will come

  // While there is a backlog and `at_end` is false, its thread may change these.
  struct curl_slist* headers;
  SvBuffer*          sink;
  bool               has_head;
  bool               finished;
  CURLcode           outcome;
  char               detail[CURL_ERROR_SIZE];
} Transfer;

SvHttp* sv_http_new(void) {
  sv_curl_start();
  return sv_allocate(1, sizeof(SvHttp));
}

void sv_http_free(SvHttp* http) {
  while (http && http->idle) {
    Channel* channel = http->idle;
    http->idle       = channel->next_idle;
    curl_easy_cleanup(channel->easy);
    curl_multi_cleanup(channel->multi);
    sv_buffer_free(&channel->piece);
    free(channel);
  }
  free(http);
}

static Channel* take_channel(SvHttp* http) {
  Channel* channel = http->idle;
  if (channel) {
    http->idle = channel->next_idle;
    return channel;
  }
  channel        = sv_allocate(1, sizeof(Channel));
  channel->multi = curl_multi_init();
  channel->easy  = curl_easy_init();
  return channel;
}

/// Keeps the first Location of the newest head. libcurl can be asked for it only from 7.83 on.
static void note_location(Transfer* transfer, SvText line) {
  const SvText name = SV_TEXT("Location:");
  if (sv_text_starts_with(line, SV_TEXT("HTTP/"))) {
    transfer->location = NULL;
  } else if (!transfer->location && line.length >= name.length &&
             sv_text_equals_caseless(sv_text_slice(line, 0, name.length), name)) {
    transfer->location =
        sv_arena_copy(&transfer->arena, sv_text_trim(sv_text_from(line, name.length))).data;
  }
}

static size_t on_header(char* line, size_t size, size_t count, void* context) {
  Transfer* transfer = context;
  if (!transfer->has_head) { // Later lines are trailers, which the backlog's thread may be reading
    note_location(transfer, (SvText){line, size * count});
  }
  if (!sv_text_trim((SvText){line, size * count}).length) {
    long status = 0;
    curl_easy_getinfo(transfer->channel->easy, CURLINFO_RESPONSE_CODE, &status);
    transfer->has_head = status >= 200;
  }
  return size * count;
}

static size_t on_body(char* bytes, size_t size, size_t count, void* context) {
  const Transfer* transfer = context;
  sv_buffer_add(transfer->sink, (SvText){bytes, size * count});
  return size * count;
}

static void add_header(Transfer* transfer, const char* name, const char* value) {
  const SvText line = sv_arena_format(&transfer->arena, "%s: %s", name, value);
  transfer->headers = curl_slist_append(transfer->headers, line.data);
}

/// Hands the request to libcurl, which sends it when the transfer is next advanced.
static void begin(Transfer* transfer) {
  const SvHttpRequest* request = &transfer->request;
  CURL*                easy    = transfer->channel->easy;
  sv_curl_prepare(easy, request->url, request->ca_file, transfer->detail);
  curl_easy_setopt(easy, CURLOPT_USERAGENT, PACKAGE_NAME "/" PACKAGE_VERSION);
  curl_easy_setopt(easy, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
  curl_easy_setopt(easy, CURLOPT_BUFFERSIZE, (long)RECEIVE_SIZE);
  curl_easy_setopt(easy, CURLOPT_HEADERFUNCTION, on_header);
  curl_easy_setopt(easy, CURLOPT_HEADERDATA, transfer);
  curl_easy_setopt(easy, CURLOPT_WRITEFUNCTION, on_body);
  curl_easy_setopt(easy, CURLOPT_WRITEDATA, transfer);
  curl_easy_setopt(easy, CURLOPT_USERNAME, request->username);
  curl_easy_setopt(easy, CURLOPT_PASSWORD, request->password);
  if (sv_host_is_loopback(transfer->url.host)) {
    curl_easy_setopt(easy, CURLOPT_PROXY, ""); // A proxy's loopback is not ours
  }
  if (request->token) {
    add_header(transfer, "Authorization",
               sv_arena_format(&transfer->arena, "Bearer %s", request->token).data);
  }
  if (request->accept) {
    add_header(transfer, "Accept", request->accept);
  }
  if (request->content_type) {
    add_header(transfer, "Content-Type", request->content_type);
    add_header(transfer, "Expect", ""); // Saves the round trip of 100-continue
    curl_easy_setopt(easy, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body.length);
    curl_easy_setopt(easy, CURLOPT_POSTFIELDS, request->body.data ? request->body.data : "");
  }
  curl_easy_setopt(easy, CURLOPT_HTTPHEADER, transfer->headers);
  curl_multi_add_handle(transfer->channel->multi, easy);
}

static void end(Transfer* transfer) {
  curl_multi_remove_handle(transfer->channel->multi, transfer->channel->easy);
  curl_easy_reset(transfer->channel->easy);
  curl_slist_free_all(transfer->headers);
  transfer->channel->piece.length = 0;
  transfer->headers               = NULL;
  transfer->has_head = transfer->finished = transfer->at_end = false;
}

static void perform(Transfer* transfer) {
  CURLM*         multi   = transfer->channel->multi;
  int            count   = 0;
  const bool     works   = curl_multi_perform(multi, &count) == CURLM_OK;
  const CURLMsg* message = curl_multi_info_read(multi, &count);
  if (message || !works) {
    transfer->finished = true;
    transfer->outcome  = message ? message->data.result : CURLE_FAILED_INIT;
  }
}

/// Lets libcurl work: the `fetch` of an SvPacedStream.
static bool advance(void* context, double seconds, SvBuffer* out) {
  Transfer* transfer = context;
  if (!transfer->finished) {
    transfer->sink = out;
    curl_multi_poll(transfer->channel->multi, NULL, 0, (int)(seconds * 1000), NULL);
    perform(transfer);
  }
  return !transfer->finished;
}

static void fetch(Transfer* transfer, double seconds) {
  SvBuffer* piece  = &transfer->channel->piece;
  transfer->at_end = !(transfer->backlog ? sv_backlog_fetch(transfer->backlog, seconds, piece)
                                         : advance(transfer, seconds, piece));
}

/// The server's address for messages, without any credentials, path or query.
static const char* origin(Transfer* transfer) {
  const SvUrl* url = &transfer->url;
  return sv_arena_format(&transfer->arena, "%s://%s%s%s", url->scheme.data, url->host.data,
                         url->port.length ? ":" : "", url->port.data)
      .data;
}

/// Whether the transfer, which is at its end, went well.
static bool check_outcome(Transfer* transfer, SvError* error) {
  const int lost = transfer->backlog ? sv_backlog_failure(transfer->backlog) : 0;
  if (lost) {
    transfer->head.fault = SV_HTTP_OTHER;
    return sv_temporary_fail("a reply", lost, error);
  }
  if (transfer->outcome == CURLE_OK && transfer->has_head) {
    return true;
  }
  const CURLcode code   = transfer->outcome == CURLE_OK ? CURLE_GOT_NOTHING : transfer->outcome;
  const char*    detail = transfer->detail[0] ? transfer->detail : curl_easy_strerror(code);
  if (transfer->has_head) {
    transfer->head.fault = SV_HTTP_CUT_SHORT;
    return SV_FAIL(error, SV_UNAVAILABLE, "the reply from %s was cut short (%s)", origin(transfer),
                   detail);
  }
  const char* phrase   = "cannot send a request to";
  transfer->head.fault = sv_curl_fault(code, &phrase);
  return SV_FAIL(error, SV_UNAVAILABLE, "%s %s (%s)", phrase, origin(transfer), detail);
}

static bool has_news(const Transfer* transfer) {
  return transfer->at_end || transfer->channel->piece.length ||
         (!transfer->head.status && transfer->has_head);
}

/// Waits for the head, for a piece of the body or for the end.
static bool await_news(Transfer* transfer, SvError* error) {
  const SvHttpRequest* request   = &transfer->request;
  double               since     = sv_now();
  bool                 last_call = false;
  while (!has_news(transfer)) {
    if (!sv_watch_check(transfer->watch, error)) {
      transfer->head.fault = SV_HTTP_STOPPED;
      return false;
    }
    if (request->patience > 0 && sv_now() - since > request->patience) {
      if (last_call) {
        transfer->head.fault = SV_HTTP_STALLED;
        return SV_FAIL(error, SV_UNAVAILABLE,
                       "the reply from %s has stalled: nothing came for %g s", origin(transfer),
                       request->patience);
      }
      // Work that has only just ended is not found, but its reply is on the way.
      last_call = !request->is_working || !request->is_working(request->context);
      since     = sv_now() - (last_call ? request->patience - 10 * TICK : 0);
    }
    fetch(transfer, TICK);
  }
  return true;
}

static bool receive_head(Transfer* transfer, SvError* error) {
  const SvUrl* url = &transfer->url;
  if (!sv_url_parse(transfer->request.url, &transfer->arena, &transfer->url) ||
      !(sv_text_is(url->scheme, "http") || sv_text_is(url->scheme, "https"))) {
    transfer->head.fault = SV_HTTP_OTHER;
    transfer->at_end = transfer->finished = true;
    return SV_FAIL(error, SV_UNAVAILABLE, "the address of the server is no http or https URL");
  }
  begin(transfer);
  transfer->sink = &transfer->channel->piece;
  perform(transfer); // There is nothing to wait for yet
  transfer->at_end = transfer->finished;
  const bool received =
      await_news(transfer, error) && (transfer->has_head || check_outcome(transfer, error));

  long sent = 0;
  curl_easy_getinfo(transfer->channel->easy, CURLINFO_REQUEST_SIZE, &sent);
  transfer->head.was_sent = sent > 0;
  return received;
}

static void accept_head(Transfer* transfer, long status) {
  char*      type  = NULL;
  curl_off_t delay = 0;
  curl_easy_getinfo(transfer->channel->easy, CURLINFO_CONTENT_TYPE, &type);
  curl_easy_getinfo(transfer->channel->easy, CURLINFO_RETRY_AFTER, &delay);
  transfer->head.status      = status;
  transfer->head.media_type  = sv_media_type(sv_text(type), &transfer->arena);
  transfer->head.retry_after = (long)delay;
  transfer->has_unread       = true;
}

/// Turns the request into the one that a redirect asks for, if the caller allows it.
static bool follow(Transfer* transfer, long status, const char* location, SvError* error) {
  SvHttpRequest* request = &transfer->request;
  request->url           = sv_url_resolve(request->url, location, &transfer->arena).data;
  request->username = request->password = request->token = NULL;
  if (status == 303) {
    request->content_type = NULL;
  }
  end(transfer);
  return request->may_follow(request->context, request->url, error);
}

SvHttpReply* sv_http_send(SvHttp* http, const SvHttpRequest* request, SvWatch* watch,
                          SvError* error) {
  Transfer* transfer = sv_allocate(1, sizeof(Transfer));
  *transfer =
      (Transfer){.http = http, .channel = take_channel(http), .request = *request, .watch = watch};

  CURL*        easy = transfer->channel->easy;
  SvHttpReply* head = &transfer->head;
  for (int redirects = 0; receive_head(transfer, error); ++redirects) {
    long status = 0;
    curl_easy_getinfo(easy, CURLINFO_RESPONSE_CODE, &status);
    if (status / 100 != 3 || !request->may_follow || !transfer->location) {
      accept_head(transfer, status);
      break;
    }
    if (redirects == MOST_REDIRECTS) {
      sv_error_set(error, SV_UNAVAILABLE, "%s redirects more than %d times", origin(transfer),
                   MOST_REDIRECTS);
    }
    if (redirects == MOST_REDIRECTS || !follow(transfer, status, transfer->location, error)) {
      head->fault = SV_HTTP_OTHER;
      break;
    }
  }
  return head;
}

SvText sv_http_read(SvHttpReply* reply, SvError* error) {
  Transfer* transfer = (Transfer*)reply;
  SvBuffer* piece    = &transfer->channel->piece;
  if (!transfer->has_unread) {
    piece->length = 0;
  }
  transfer->has_unread = false;
  if (reply->fault || !await_news(transfer, error)) {
    return (SvText){0};
  }
  if (!piece->length) {
    check_outcome(transfer, error);
  } else if (!transfer->at_end && !transfer->backlog) {
    transfer->backlog =
        sv_backlog_start((SvPacedStream){advance, transfer, PACE_BYTES, PACE_SECONDS});
  }
  return sv_buffer_text(piece);
}

bool sv_http_read_all(SvHttpReply* reply, size_t limit, SvBuffer* out, SvError* error) {
  while (out->length < limit) {
    const SvText piece = sv_http_read(reply, error);
    if (!piece.length) {
      break;
    }
    sv_buffer_add(out, piece);
  }
  return !reply->fault;
}

bool sv_http_drain(SvHttpReply* reply, double seconds) {
  Transfer* transfer = (Transfer*)reply;
  sv_backlog_free(transfer->backlog);
  transfer->backlog = NULL;

  const double deadline = sv_now() + seconds;
  for (double left = seconds; !transfer->finished && left > 0; left = deadline - sv_now()) {
    transfer->channel->piece.length = 0;
    fetch(transfer, left);
  }
  return transfer->finished && transfer->has_head && transfer->outcome == CURLE_OK;
}

void sv_http_close(SvHttpReply* reply) {
  Transfer* transfer = (Transfer*)reply;
  if (transfer) {
    sv_backlog_free(transfer->backlog);
    end(transfer);
    if (transfer->channel->piece.capacity > RECEIVE_SIZE) {
      sv_buffer_free(&transfer->channel->piece);
    }
    transfer->channel->next_idle = transfer->http->idle;
    transfer->http->idle         = transfer->channel;
    sv_arena_free(&transfer->arena);
    free(transfer);
  }
}
