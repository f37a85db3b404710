// Names and values as Cypher text.
#ifndef SV_NEO4J_QUOTE_H
#define SV_NEO4J_QUOTE_H

#include "neo4j/value.h"
#include "util/buffer.h"

/// Appends a label, type, key or variable: bare if it is a plain identifier and no keyword, else in
/// backticks. No name can end the quoting.
void sv_cypher_add_name(SvBuffer* out, SvText name);

/// Whether Neo4j can have a label, type or key of this name: it is not empty and holds no NUL.
bool sv_cypher_is_name(SvText name);

/// Appends a value as a Cypher expression on one line, for people to read or paste. Statements
/// that are sent carry their values as parameters.
void sv_cypher_add_literal(SvBuffer* out, const SvValue* value);

#endif
