// Reads a reply of the Query API as it arrives. No I/O.
#ifndef SV_NEO4J_HTTP_DECODER_H
#define SV_NEO4J_HTTP_DECODER_H

#include "neo4j/value.h"

/// Hands out the rows one by one, and keeps the rest of the reply as a tree of plain JSON.
typedef struct SvDecoder SvDecoder;

/// A decoder that lives in `arena`, and charges its rows to that arena's budget.
SvDecoder* sv_decoder_new(SvArena* arena);

/// Reads the next bytes, or the end of the reply if there are none. This drops the rows that were
/// found before. False if the reply is malformed or ends too early.
bool sv_decoder_feed(SvDecoder* decoder, SvText bytes);

/// The next row that the bytes fed so far hold, or NULL. It has one value for each column.
const SvValue* sv_decoder_row(SvDecoder* decoder);

/// The names of the columns; NULL until the rows begin.
const SvTextList* sv_decoder_columns(const SvDecoder* decoder);

/// The reply without its rows, in which numbers are floats; NULL until it is whole.
const SvValue* sv_decoder_document(const SvDecoder* decoder);

/// If feeding failed because the server could not put a value into its reply, what it said instead.
/// Otherwise the `data` of this text is NULL.
SvText sv_decoder_refusal(const SvDecoder* decoder);

#endif
