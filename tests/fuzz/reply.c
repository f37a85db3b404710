// A reply of Neo4j gives the same rows whether it comes whole or in small pieces.
#include "neo4j/http/decoder.h"
#include "neo4j/summary.h"
#include "tests/fuzz/fuzz.h"

/// The number of rows, or SIZE_MAX if the reply is malformed.
static size_t decode(SvText reply, size_t piece_size, SvArena* arena) {
  SvDecoder* decoder = sv_decoder_new(arena);
  size_t     rows    = 0;
  for (bool more = true; more;) {
    const SvText piece =
        sv_text_slice(reply, 0, reply.length < piece_size ? reply.length : piece_size);
    if (!sv_decoder_feed(decoder, piece)) {
      return SIZE_MAX;
    }
    for (; sv_decoder_row(decoder); ++rows) {
      fuzz_require(sv_decoder_columns(decoder), "rows have columns");
    }
    reply = sv_text_from(reply, piece.length);
    more  = piece.length;
  }
  fuzz_require(sv_decoder_document(decoder), "a whole reply has a document");
  sv_summary_read(sv_decoder_document(decoder), arena);
  return rows;
}

void fuzz(SvText input, SvArena* arena, SvError* error) {
  (void)error;
  fuzz_require(decode(input, SIZE_MAX, arena) == decode(input, 7, arena),
               "the pieces do not matter");
}
