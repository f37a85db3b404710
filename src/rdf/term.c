#include "rdf/term.h"

static const SvText datatype_iris[SV_DATATYPE_OTHER] = {
    [SV_XSD_STRING]      = SV_TEXT_INIT(SV_XSD "string"),
    [SV_RDF_LANG_STRING] = SV_TEXT_INIT(SV_RDF "langString"),
    [SV_XSD_BOOLEAN]     = SV_TEXT_INIT(SV_XSD "boolean"),
    [SV_XSD_INTEGER]     = SV_TEXT_INIT(SV_XSD "integer"),
    [SV_XSD_DECIMAL]     = SV_TEXT_INIT(SV_XSD "decimal"),
    [SV_XSD_FLOAT]       = SV_TEXT_INIT(SV_XSD "float"),
    [SV_XSD_DOUBLE]      = SV_TEXT_INIT(SV_XSD "double"),
    [SV_XSD_DATE_TIME]   = SV_TEXT_INIT(SV_XSD "dateTime"),
    [SV_XSD_DATE]        = SV_TEXT_INIT(SV_XSD "date"),
    [SV_XSD_TIME]        = SV_TEXT_INIT(SV_XSD "time"),
    [SV_XSD_DURATION]    = SV_TEXT_INIT(SV_XSD "duration"),
};

SvTerm sv_typed_literal(SvText lexical, SvText datatype) {
  for (SvDatatype known = 0; known < SV_DATATYPE_OTHER; ++known) {
    // Without a language, rdf:langString is just a datatype that nothing is known about.
    if (known != SV_RDF_LANG_STRING && sv_text_equals(datatype, datatype_iris[known])) {
      return sv_literal(lexical, known);
    }
  }
  SvTerm term = sv_literal(lexical, SV_DATATYPE_OTHER);
  term.tag    = datatype;
  return term;
}

SvText sv_term_datatype_iri(const SvTerm* literal) {
  if (literal->direction != SV_DIRECTION_NONE) {
    return SV_TEXT(SV_RDF "dirLangString");
  }
  return literal->datatype == SV_DATATYPE_OTHER ? literal->tag : datatype_iris[literal->datatype];
}

const SvTerm* sv_term_keep(const SvTerm* term, SvArena* arena) {
  if (!term || term->lasting) {
    return term;
  }
  SvTerm copy = *term;
  if (term->kind == SV_TERM_TRIPLE) {
    for (size_t i = 0; i < 3; ++i) {
      copy.triple.terms[i] = sv_term_keep(term->triple.terms[i], arena);
    }
  } else {
    copy.text = sv_arena_copy(arena, term->text);
    copy.tag  = term->tag.length ? sv_arena_copy(arena, term->tag) : SV_TEXT("");
  }
  return sv_term_new(arena, copy);
}

bool sv_term_equals(const SvTerm* a, const SvTerm* b) {
  if (a == b) {
    return true;
  }
  if (!a || !b || a->kind != b->kind) {
    return false;
  }
  if (a->kind == SV_TERM_TRIPLE) {
    return sv_term_equals(a->triple.subject, b->triple.subject) &&
           sv_term_equals(a->triple.object, b->triple.object) &&
           sv_term_equals(a->triple.predicate, b->triple.predicate);
  }
  return a->datatype == b->datatype && a->direction == b->direction && a->variable == b->variable &&
         sv_text_equals(a->text, b->text) && sv_text_equals(a->tag, b->tag);
}

uint64_t sv_term_hash(const SvTerm* term) {
  if (!term) {
    return 0;
  }
  uint64_t hash = sv_hash_mix(term->kind + 1U, (uint64_t)term->datatype << 8U);
  if (term->kind == SV_TERM_TRIPLE) {
    for (size_t i = 0; i < 3; ++i) {
      hash = sv_hash_mix(hash, sv_term_hash(term->triple.terms[i]));
    }
    return hash;
  }
  hash = sv_hash_mix(hash, sv_text_hash(term->text));
  return term->tag.length ? sv_hash_mix(hash, sv_text_hash(term->tag)) : hash;
}

bool sv_term_is_ground(const SvTerm* term) {
  if (term->kind != SV_TERM_TRIPLE) {
    return term->kind != SV_TERM_VARIABLE;
  }
  return sv_term_is_ground(term->triple.subject) && sv_term_is_ground(term->triple.predicate) &&
         sv_term_is_ground(term->triple.object);
}

bool sv_term_has_blank(const SvTerm* term) {
  if (term->kind != SV_TERM_TRIPLE) {
    return term->kind == SV_TERM_BLANK;
  }
  return sv_term_has_blank(term->triple.subject) || sv_term_has_blank(term->triple.object);
}
