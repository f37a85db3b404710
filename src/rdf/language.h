// The language and the base direction of a string.

#ifndef SV_RDF_LANGUAGE_H
#define SV_RDF_LANGUAGE_H

#include "rdf/term.h"

/// What the standards ask of a language tag. Each rule includes the ones before it.
typedef enum {
  SV_TAG_WRITABLE,    ///< Turtle's LANGTAG, which allows Wikipedia's `zh-classical`
  SV_TAG_WELL_FORMED, ///< No part is longer than 8 (BCP 47, section 2.1), as RDF 1.2 asks
  SV_TAG_PLAUSIBLE,   ///< Starts as the registered ones do, as R2RML asks: not `english`
} SvTagRule;

static inline SvTagRule sv_tag_rule_of(SvSyntax syntax) {
  return syntax == SV_SYNTAX_RDF12 ? SV_TAG_WELL_FORMED : SV_TAG_WRITABLE;
}

/// `text` in lower case, or the empty text if it is no language tag by `rule`.
SvText sv_language_tag(SvText text, SvTagRule rule, SvArena* arena);

/// "ltr", "rtl", or the empty text for SV_DIRECTION_NONE.
SvText sv_direction_name(SvDirection direction);

/// The direction called `name`, or SV_DIRECTION_NONE if there is none.
SvDirection sv_direction_named(SvText name);

/// Whether `iri` is rdf:langString or rdf:dirLangString, which no literal has without a language.
bool sv_datatype_needs_language(SvText iri);

#endif
