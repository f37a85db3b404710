// The value of a literal of any XSD datatype that we know.
#ifndef SV_RDF_XSD_VALUE_H
#define SV_RDF_XSD_VALUE_H

#include "rdf/xsd/moment.h"
#include "rdf/xsd/number.h"

typedef enum {
  SV_XSD_KIND_NONE, ///< No literal, a language, an unknown datatype, or a form that was not read
  SV_XSD_KIND_STRING,
  SV_XSD_KIND_BOOLEAN,
  SV_XSD_KIND_NUMBER, ///< Types derived from xsd:integer are read as xsd:integer
  SV_XSD_KIND_MOMENT,
  SV_XSD_KIND_DURATION,
} SvXsdKind;

typedef struct {
  SvXsdKind kind;
  union {
    SvText        string;
    bool          boolean;
    SvNumber      number;
    SvMoment      moment;
    SvXsdDuration duration;
  };
} SvXsdValue;

/// Reads `true`, `false`, `1` or `0`.
bool sv_boolean_parse(SvText lexical, bool* value);

/// The value of any term. It borrows a string's text.
SvXsdValue sv_xsd_value(const SvTerm* term);

/// The kind of value that a term's datatype has, whether or not its lexical form is valid.
SvXsdKind sv_xsd_kind(const SvTerm* term);

/// False only for a literal whose datatype we know and whose lexical form is not one of its own.
bool sv_xsd_is_valid(const SvTerm* term);

/// Whether `term` is valid, but has no value here because it is larger or finer than ours.
bool sv_xsd_is_out_of_reach(const SvTerm* term);

/// The literal, in `arena`, for a value that is not of SV_XSD_KIND_NONE, in the form that its
/// module writes. A string's text is borrowed.
const SvTerm* sv_xsd_term(const SvXsdValue* value, SvArena* arena);

/// Whether the values are both strings, booleans, numbers or durations, or moments of one kind.
bool sv_xsd_comparable(const SvXsdValue* a, const SvXsdValue* b);

/// Compares values that are comparable.
SvOrdering sv_xsd_compare(const SvXsdValue* a, const SvXsdValue* b);

/// Casts a value to the datatype with this IRI (XPath Functions, section 19). Fails if there is no
/// such cast, or if that datatype has no room for the value.
bool sv_xsd_cast(const SvXsdValue* value, SvText datatype, SvXsdSpace* space, SvTerm* literal);

#endif
