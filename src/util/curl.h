// What the users of libcurl share.
#ifndef SV_UTIL_CURL_H
#define SV_UTIL_CURL_H

#include "util/http.h"
#include <curl/curl.h>

/// Starts libcurl, unless that was done. Any thread may call it.
void sv_curl_start(void);

/// The kind of a failure to reach a server. `phrase` gets the words that stand before the server's
/// address in a message, unless the kind is SV_HTTP_OTHER.
SvHttpFault sv_curl_fault(CURLcode code, const char** phrase);

/// Sets what all connections have in common. `ca_file` may be NULL.
void sv_curl_prepare(CURL* easy, const char* url, const char* ca_file,
                     char detail[CURL_ERROR_SIZE]);

#endif
