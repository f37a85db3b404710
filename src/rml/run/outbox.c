#include "rml/run/outbox.h"

/// So many parcels ahead, memory is asked for, since nearly each look into a table misses the
/// cache.
enum { LOOKAHEAD = 16 };

void sv_rml_outbox_add_statement(SvRmlOutbox* outbox, const SvTriple* triple, const SvTerm* graph) {
  const size_t start = outbox->bytes.length;
  sv_write_statement(&outbox->bytes, triple, graph, outbox->sink->syntax);
  const SvDigest digest = sv_digest(sv_text_from(sv_buffer_text(&outbox->bytes), start));
  SV_APPEND(&outbox->arena, &outbox->parcels,
            (SvRmlParcel){digest, outbox->bytes.length, .triple = *triple, .graph = graph});
}

void sv_rml_outbox_add_entry(SvRmlOutbox* outbox, const SvRmlJoin* join, SvDigest key,
                             const SvTerm* term) {
  sv_rml_pack(&outbox->bytes, term);
  SV_APPEND(
      &outbox->arena, &outbox->parcels,
      (SvRmlParcel){key, outbox->bytes.length, .index = &outbox->sink->indexes[join->number]});
}

static void prefetch(const SvRmlSink* sink, const SvRmlParcel* parcel) {
  if (parcel->index) {
    sv_rml_index_prefetch(parcel->index, parcel->digest);
  } else {
    sv_seen_prefetch(&sink->seen, parcel->digest);
  }
}

bool sv_rml_outbox_deliver(SvRmlOutbox* outbox, SvError* error) {
  SvRmlSink*         sink    = outbox->sink;
  const SvRmlParcel* parcels = outbox->parcels.items;
  const size_t       count   = outbox->parcels.count;
  char*              bytes   = outbox->bytes.data;
  size_t             kept    = 0; // The new lines are moved together at the start of `bytes`
  bool               ok      = true;

  for (size_t i = 0, start = 0; ok && i < count; start = parcels[i++].end) {
    const SvRmlParcel* parcel = &parcels[i];
    const size_t       length = parcel->end - start;
    if (i + LOOKAHEAD < count) {
      prefetch(sink, &parcels[i + LOOKAHEAD]);
    }
    if (parcel->index) {
      sv_rml_index_add(parcel->index, parcel->digest, (SvText){bytes + start, length});
    } else if (sv_seen_add(&sink->seen, parcel->digest)) {
      ++sink->written;
      if (sink->writer) {
        ok = sv_graph_writer_add(sink->writer, &parcel->triple, parcel->graph, error);
      } else {
        memmove(bytes + kept, bytes + start, kept == start ? 0 : length);
        kept += length;
      }
    }
  }
  outbox->parcels.count = 0;
  outbox->bytes.length  = 0;
  return ok && sv_output_write(sink->output, (SvText){bytes, kept}, error);
}

void sv_rml_outbox_free(SvRmlOutbox* outbox) {
  sv_buffer_free(&outbox->bytes);
  sv_arena_free(&outbox->arena);
}
