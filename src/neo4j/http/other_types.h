// The text of values whose types only newer servers have, such as vectors.
#ifndef SV_NEO4J_HTTP_OTHER_TYPES_H
#define SV_NEO4J_HTTP_OTHER_TYPES_H

#include "neo4j/value.h"

/// The value of the type `type_name` that the Query API sent as the plain JSON `content`, in which
/// each number is an SV_VALUE_OTHER with its digits.
///
/// A string is its own text, and a vector is written as in Cypher: `vector([1.0, 2.5], 2,
/// FLOAT32)`. Anything else becomes its JSON, so that nothing is lost of a type that we have never
/// seen.
SvValue sv_other_value(SvText type_name, const SvValue* content, SvArena* arena);

#endif
