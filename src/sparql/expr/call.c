#include "sparql/expr/call.h"

#include "util/unicode.h"

#include <stdlib.h>
#include <unistd.h>

enum { MAX_QUOTED_LENGTH = 200 };

bool sv_has_simple_arguments(const SvCall* call, size_t first) {
  while (first < call->count && sv_is_simple_literal(call->args[first])) {
    ++first;
  }
  return first == call->count;
}

const SvTerm* sv_truth_result(SvTruth truth) {
  static const SvTerm terms[] = {
      [SV_FALSE] = {SV_TERM_LITERAL, SV_XSD_BOOLEAN, .lasting = true,
                    .text = SV_TEXT_INIT("false")},
      [SV_TRUE]  = {SV_TERM_LITERAL, SV_XSD_BOOLEAN, .lasting = true, .text = SV_TEXT_INIT("true")},
  };
  return truth == SV_TYPE_ERROR ? NULL : &terms[truth];
}

const SvTerm* sv_number_result(SvNumber number, SvArena* arena) {
  return sv_xsd_term(&(SvXsdValue){SV_XSD_KIND_NUMBER, .number = number}, arena);
}

const SvTerm* sv_string_result(SvText text, SvArena* arena) {
  return sv_term_new(arena, sv_literal(text, SV_XSD_STRING));
}

const SvTerm* sv_string_like(const SvTerm* model, SvText text, SvArena* arena) {
  SvTerm term  = *model;
  term.text    = text;
  term.lasting = false;
  return sv_term_new(arena, term);
}

const SvTerm* sv_call_warn(const SvCall* call, SvText subject, const char* problem) {
  if (!call->context->state->warned && !sv_failed(call->error)) {
    SvBuffer warning = {0};
    sv_buffer_format(&warning, "%s has no value for \"", call->expr->function->name);
    sv_add_printable(&warning,
                     sv_text_slice(subject, 0, sv_utf8_offset(subject, MAX_QUOTED_LENGTH)));
    sv_buffer_format(&warning, "\": %s", problem);
    sv_expr_warn(call->context, sv_buffer_finish(&warning, call->arena).data);
  }
  return NULL;
}

void sv_random_bytes(void* bytes, size_t size) {
  if (getentropy(bytes, size) != 0) {
    abort(); // Only on a kernel too old for the C library that we are built with
  }
}
