#include "util/curl.h"

#include <pthread.h>

enum { CONNECT_SECONDS = 10 };

static const struct {
  CURLcode    code;
  SvHttpFault fault;
  const char* phrase; ///< Stands before the server's address
} FAULTS[] = {
    {CURLE_COULDNT_RESOLVE_HOST, SV_HTTP_UNKNOWN_HOST, "cannot find the host of"},
    {CURLE_COULDNT_CONNECT, SV_HTTP_REFUSED, "cannot connect to"},
    {CURLE_OPERATION_TIMEDOUT, SV_HTTP_REFUSED, "cannot connect to"},
    {CURLE_PEER_FAILED_VERIFICATION, SV_HTTP_UNTRUSTED, "cannot trust the certificate of"},
    {CURLE_SSL_CACERT_BADFILE, SV_HTTP_UNTRUSTED, "cannot check the certificate of"},
    {CURLE_SSL_CONNECT_ERROR, SV_HTTP_NO_TLS, "cannot start TLS with"},
    {CURLE_GOT_NOTHING, SV_HTTP_NO_REPLY, "got no HTTP reply from"},
    {CURLE_RECV_ERROR, SV_HTTP_NO_REPLY, "got no HTTP reply from"},
    {CURLE_SEND_ERROR, SV_HTTP_NO_REPLY, "got no HTTP reply from"},
    {CURLE_UNSUPPORTED_PROTOCOL, SV_HTTP_NO_REPLY, "got no HTTP reply from"},
    {CURLE_WEIRD_SERVER_REPLY, SV_HTTP_NO_REPLY, "got no HTTP reply from"},
    {CURLE_PARTIAL_FILE, SV_HTTP_NO_REPLY, "got no HTTP reply from"},
};

static void start_curl(void) {
  curl_global_init(CURL_GLOBAL_DEFAULT);
}

void sv_curl_start(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, start_curl);
}

SvHttpFault sv_curl_fault(CURLcode code, const char** phrase) {
  for (size_t i = 0; i < SV_COUNT(FAULTS); ++i) {
    if (FAULTS[i].code == code) {
      *phrase = FAULTS[i].phrase;
      return FAULTS[i].fault;
    }
  }
  return SV_HTTP_OTHER;
}

void sv_curl_prepare(CURL* easy, const char* url, const char* ca_file,
                     char detail[CURL_ERROR_SIZE]) {
  curl_easy_setopt(easy, CURLOPT_URL, url);
  curl_easy_setopt(easy, CURLOPT_NOSIGNAL, 1L);
  curl_easy_setopt(easy, CURLOPT_TCP_KEEPALIVE, 1L);
  curl_easy_setopt(easy, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
  curl_easy_setopt(easy, CURLOPT_ERRORBUFFER, detail);
  if (ca_file) {
    curl_easy_setopt(easy, CURLOPT_CAINFO, ca_file);
    curl_easy_setopt(easy, CURLOPT_CAPATH, NULL);
  }
}
