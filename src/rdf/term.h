// RDF terms, and the variables that stand for them in patterns.
#ifndef SV_RDF_TERM_H
#define SV_RDF_TERM_H

#include "util/arena.h"

#define SV_RDF "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define SV_RDFS "http://www.w3.org/2000/01/rdf-schema#"
#define SV_XSD "http://www.w3.org/2001/XMLSchema#"

/// The two ways to write statements about statements.
typedef enum {
  SV_SYNTAX_STAR,  ///< The RDF-star report of 2021: `<< s p o >>` is a term
  SV_SYNTAX_RDF12, ///< RDF 1.2: `<<( s p o )>>` is a term, and `<< s p o >>` its reifier
} SvSyntax;

/// In the order in which ORDER BY puts them.
typedef enum {
  SV_TERM_BLANK,
  SV_TERM_IRI,
  SV_TERM_LITERAL,
  SV_TERM_TRIPLE,
  SV_TERM_VARIABLE, ///< Only in queries
} SvTermKind;

/// The datatypes that are told apart without comparing IRIs.
typedef enum {
  SV_XSD_STRING,
  SV_RDF_LANG_STRING, ///< Also rdf:dirLangString, if the term has a direction
  SV_XSD_BOOLEAN,
  SV_XSD_INTEGER,
  SV_XSD_DECIMAL,
  SV_XSD_FLOAT,
  SV_XSD_DOUBLE,
  SV_XSD_DATE_TIME,
  SV_XSD_DATE,
  SV_XSD_TIME,
  SV_XSD_DURATION,
  SV_DATATYPE_OTHER, ///< Any but the above; its IRI is the term's `tag`
} SvDatatype;

typedef enum { SV_DIRECTION_NONE, SV_DIRECTION_LTR, SV_DIRECTION_RTL } SvDirection;

typedef struct SvTerm SvTerm;

/// Three terms, by name or by position.
typedef union {
  struct {
    const SvTerm* subject;
    const SvTerm* predicate;
    const SvTerm* object;
  };
  const SvTerm* terms[3];
} SvTriple;

/// A term. It borrows its text and its parts.
struct SvTerm {
  uint8_t  kind;      ///< An SvTermKind
  uint8_t  datatype;  ///< An SvDatatype, for a literal
  uint8_t  direction; ///< An SvDirection, for a literal with a language
  bool     lasting;   ///< Outlives the query with all its parts, so sv_term_keep() need not copy it
  uint32_t variable;  ///< The number of a variable
  union {
    struct {
      SvText text; ///< The IRI, the label without `_:`, the lexical form or the variable's name
      SvText tag;  ///< A language in lower case, or the IRI of SV_DATATYPE_OTHER; else empty
    };
    SvTriple triple;
  };
};

typedef SV_LIST(const SvTerm*) SvTermList;
typedef SV_LIST(SvTriple)      SvTripleList;

/// A prefix and the IRI that it stands for.
typedef struct {
  SvText name; ///< Without the colon
  SvText iri;
} SvPrefix;

typedef SV_LIST(SvPrefix) SvPrefixList;

/// Initialises a static term for an IRI given as a string literal.
#define SV_IRI_INIT(iri) \
  { .kind = SV_TERM_IRI, .lasting = true, .text = SV_TEXT_INIT(iri) }

static inline SvTerm sv_iri(SvText iri) {
  return (SvTerm){.kind = SV_TERM_IRI, .text = iri};
}

static inline SvTerm sv_blank(SvText label) {
  return (SvTerm){.kind = SV_TERM_BLANK, .text = label};
}

/// A literal of a datatype other than SV_RDF_LANG_STRING and SV_DATATYPE_OTHER.
static inline SvTerm sv_literal(SvText lexical, SvDatatype datatype) {
  return (SvTerm){.kind = SV_TERM_LITERAL, .datatype = (uint8_t)datatype, .text = lexical};
}

/// A literal with a language, which must be in lower case.
static inline SvTerm sv_language_literal(SvText text, SvText language) {
  return (SvTerm){
      .kind = SV_TERM_LITERAL, .datatype = SV_RDF_LANG_STRING, .text = text, .tag = language};
}

/// A literal of the datatype with this IRI.
SvTerm sv_typed_literal(SvText lexical, SvText datatype);

static inline SvTerm sv_triple_term(const SvTerm* s, const SvTerm* p, const SvTerm* o) {
  return (SvTerm){.kind = SV_TERM_TRIPLE, .triple = {.terms = {s, p, o}}};
}

/// Places `term` in `arena`, without copying what it borrows.
static inline const SvTerm* sv_term_new(SvArena* arena, SvTerm term) {
  SvTerm* placed = sv_arena_take(arena, sizeof(SvTerm));
  *placed        = term;
  return placed;
}

/// A term that lives as long as `arena`: a deep copy, unless it is NULL or lasting.
const SvTerm* sv_term_keep(const SvTerm* term, SvArena* arena);

/// The IRI of a literal's datatype.
SvText sv_term_datatype_iri(const SvTerm* literal);

/// Whether two terms are the same term. NULL equals only NULL.
bool sv_term_equals(const SvTerm* a, const SvTerm* b);

/// A hash that agrees with sv_term_equals(). `term` may be NULL.
uint64_t sv_term_hash(const SvTerm* term);

/// Whether `term` is no variable and holds none.
bool sv_term_is_ground(const SvTerm* term);

/// Whether `term` is a blank node or holds one.
bool sv_term_has_blank(const SvTerm* term);

#endif
