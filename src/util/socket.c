#include "util/socket.h"

#include "util/curl.h"

#include <poll.h>
#include <stdlib.h>

/// The milliseconds between checks of the watch while connecting.
enum { TICK = 50 };

struct SvSocket {
  CURLM*        multi;
  CURL*         easy;
  curl_socket_t descriptor;
  char          detail[CURL_ERROR_SIZE];
};

static bool await_connection(SvSocket* socket, SvWatch* watch, CURLcode* outcome, SvError* error) {
  while (sv_watch_check(watch, error)) {
    int            count   = 0;
    const bool     works   = curl_multi_perform(socket->multi, &count) == CURLM_OK;
    const CURLMsg* message = curl_multi_info_read(socket->multi, &count);
    if (message || !works) {
      *outcome = message ? message->data.result : CURLE_FAILED_INIT;
      return true;
    }
    curl_multi_poll(socket->multi, NULL, 0, TICK, NULL);
  }
  return false;
}

SvSocket* sv_socket_open(SvSocketTarget target, SvWatch* watch, SvHttpFault* fault,
                         SvError* error) {
  sv_curl_start();
  SvArena   arena  = {0};
  SvSocket* socket = sv_allocate(1, sizeof(SvSocket));
  CURL*     easy   = curl_easy_init();
  *socket          = (SvSocket){curl_multi_init(), easy, .descriptor = CURL_SOCKET_BAD};
  // The scheme only tells libcurl whether to start TLS.
  const SvText url =
      sv_arena_format(&arena, "%s://%s", target.uses_tls ? "https" : "http", target.address);
  sv_curl_prepare(easy, url.data, target.ca_file, socket->detail);
  sv_arena_free(&arena);
  curl_easy_setopt(easy, CURLOPT_CONNECT_ONLY, 1L);
  curl_easy_setopt(easy, CURLOPT_PROXY, "");
  curl_easy_setopt(easy, CURLOPT_SSL_ENABLE_ALPN, 0L);
  if (target.trusts_any) {
    curl_easy_setopt(easy, CURLOPT_SSL_VERIFYPEER, 0L);
    curl_easy_setopt(easy, CURLOPT_SSL_VERIFYHOST, 0L);
  }
  curl_multi_add_handle(socket->multi, easy);

  CURLcode outcome = CURLE_OK;
  if (!await_connection(socket, watch, &outcome, error)) {
    *fault = SV_HTTP_STOPPED;
  } else if (outcome == CURLE_OK &&
             curl_easy_getinfo(easy, CURLINFO_ACTIVESOCKET, &socket->descriptor) == CURLE_OK) {
    return socket;
  } else {
    const char* phrase = "cannot connect to";
    *fault             = sv_curl_fault(outcome, &phrase);
    sv_error_set(error, SV_UNAVAILABLE, "%s %s (%s)", phrase, target.name,
                 socket->detail[0] ? socket->detail : curl_easy_strerror(outcome));
  }
  sv_socket_close(socket);
  return NULL;
}

static bool await(const SvSocket* socket, short event, double seconds) {
  return seconds > 0 &&
         poll(&(struct pollfd){socket->descriptor, event, 0}, 1, (int)(seconds * 1000) + 1) > 0;
}

bool sv_socket_send(SvSocket* socket, SvText* bytes, double seconds) {
  size_t   sent = 0;
  CURLcode code = curl_easy_send(socket->easy, bytes->data, bytes->length, &sent);
  if (code == CURLE_AGAIN && await(socket, POLLOUT, seconds)) {
    code = curl_easy_send(socket->easy, bytes->data, bytes->length, &sent);
  }
  *bytes = sv_text_from(*bytes, code == CURLE_OK ? sent : 0);
  return code == CURLE_OK || code == CURLE_AGAIN;
}

bool sv_socket_receive(SvSocket* socket, size_t most, double seconds, SvBuffer* out) {
  // TLS may hold bytes that the descriptor no longer shows, so the first try comes before the wait.
  char*    space    = sv_buffer_reserve(out, most);
  size_t   received = 0;
  CURLcode code     = curl_easy_recv(socket->easy, space, most, &received);
  if (code == CURLE_AGAIN && await(socket, POLLIN, seconds)) {
    code = curl_easy_recv(socket->easy, space, most, &received);
  }
  out->length += code == CURLE_OK ? received : 0;
  return code == CURLE_AGAIN || (code == CURLE_OK && received);
}

void sv_socket_close(SvSocket* socket) {
  if (socket) {
    curl_multi_remove_handle(socket->multi, socket->easy);
    curl_easy_cleanup(socket->easy);
    curl_multi_cleanup(socket->multi);
    free(socket);
  }
}
