// What a client sends over Bolt. The messages are the same in each version from 5.1 to 6.1.
#ifndef SV_NEO4J_BOLT_REQUEST_H
#define SV_NEO4J_BOLT_REQUEST_H

#include "neo4j/bolt/packstream.h"
#include "neo4j/transport.h"

/// How many messages sv_bolt_add_greeting() appends.
enum { SV_GREETING_MESSAGES = 2 };

/// Appends the handshake that offers those versions, HELLO and LOGON.
void sv_bolt_add_greeting(SvBuffer* out, const SvNeo4jSettings* settings);

/// Puts into the call's body the part of its RUN that is the same in each attempt.
void sv_bolt_encode(SvCall* call, const SvStatement* statement);

void sv_bolt_add_run(SvBuffer* out, SvCall* call, const char* database);

/// Asks for up to `rows` more rows.
void sv_bolt_add_pull(SvBuffer* out, size_t rows);

/// Appends a message without fields: SV_BOLT_RESET or SV_BOLT_GOODBYE.
void sv_bolt_add_signal(SvBuffer* out, SvBoltMessage message);

#endif
