#include "rdf/read/document.h"

const SvTerm* sv_document_blank(SvDocument* document, SvText label, SvArena* arena) {
  SvBuffer* own = &document->label;
  own->length   = 0;
  if (document->options.scope || !label.length || label.data[0] == '_') {
    sv_buffer_add_char(own, '_');
    sv_buffer_add_integer(own, document->options.scope);
    sv_buffer_add_char(own, label.length ? '_' : 'b');
  }
  if (label.length) {
    sv_buffer_add(own, label);
  } else {
    sv_buffer_add_integer(own, (int64_t)++document->blank_count);
  }
  return sv_term_new(arena, sv_blank(sv_arena_copy(arena, sv_buffer_text(own))));
}

void sv_document_emit(SvDocument* document, const SvQuad* statement) {
  SvError* error = document->error;
  if (!document->options.on_statement(document->options.context, statement, error)) {
    sv_error_set(error, SV_CANCELLED, "the reading was stopped");
    if (error->status == SV_BAD_INPUT) {
      sv_error_place(error, document->name, statement->line, statement->column);
    }
  }
}

void sv_document_declare_prefix(SvDocument* document, SvPrefix prefix) {
  if (document->options.on_prefix) {
    document->options.on_prefix(document->options.context, prefix);
  }
}

void sv_document_declare_base(SvDocument* document, SvText iri) {
  if (document->options.on_base && !sv_failed(document->error)) {
    document->options.on_base(document->options.context, iri);
  }
}
