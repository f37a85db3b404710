// Writes values in PackStream.
#ifndef SV_NEO4J_BOLT_PACK_H
#define SV_NEO4J_BOLT_PACK_H

#include "neo4j/bolt/packstream.h"
#include "neo4j/value.h"
#include "util/buffer.h"

void sv_pack(SvBuffer* out, const SvValue* value);

void sv_pack_text(SvBuffer* out, SvText text);

/// Starts a list of `count` values, a map of as many keys and values, or a structure.
void sv_pack_list(SvBuffer* out, size_t count);
void sv_pack_map(SvBuffer* out, size_t count);
void sv_pack_structure(SvBuffer* out, unsigned tag, size_t count);

/// A key of a map, and its value.
void sv_pack_member(SvBuffer* out, SvText key, SvValue value);

#endif
