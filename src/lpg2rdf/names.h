// Labels, edge types and property keys as terms, and back.
#ifndef SV_LPG2RDF_NAMES_H
#define SV_LPG2RDF_NAMES_H

#include "rdf/term.h"
#include "util/error.h"

/// A regular expression that is matched against whole names. Threads may share it.
typedef struct SvNameRegex SvNameRegex;

/// Compiles `pattern`, in PCRE2's dialect. On failure, returns NULL.
const SvNameRegex* sv_name_regex_new(SvText pattern, SvArena* arena, SvError* error);

SvText sv_name_regex_pattern(const SvNameRegex* regex);

typedef enum {
  SV_NAME_PREFIXED, ///< The IRI of `prefix` and the IRI-safe name, without `strip`
  SV_NAME_LITERAL,  ///< The name, without `strip`, as a string
  SV_NAME_FIXED,    ///< `term`, for the one name `name`
} SvNameRuleKind;

typedef enum {
  SV_FORM_NATURAL,  ///< The literal that suits the value's type
  SV_FORM_LANGUAGE, ///< Strings get the language `tag`; other values are natural
  SV_FORM_IRI,      ///< Strings that are absolute IRIs are IRIs; other values are natural
  SV_FORM_DATATYPE, ///< The lexical form of any value gets the datatype `tag`
} SvValueFormKind;

/// How the values of a property become terms.
typedef struct {
  SvValueFormKind kind;
  SvText          tag;
} SvValueForm;

typedef struct {
  SvNameRuleKind     kind;
  SvText             name;
  const SvTerm*      term;
  SvText             prefix;
  SvText             strip;   ///< If not empty, only names that start with it are covered
  const SvNameRegex* regex;   ///< If not NULL, only names that it matches whole are covered
  SvTextList         only_on; ///< If not empty, the labels and edge types that have the property
  SvValueForm        form;
} SvNameRule;

/// Maps one kind of name. The name alone picks the rule: the first that covers it.
typedef SV_LIST(SvNameRule) SvNameMapping;

/// The rule for `name`, or NULL if the view leaves that name out.
const SvNameRule* sv_name_rule(const SvNameMapping* mapping, SvText name);

/// The term that `rule` gives a name that it covers.
const SvTerm* sv_name_rule_term(const SvNameRule* rule, SvText name, SvArena* arena);

/// The term for `name`, or NULL if the view leaves that name out.
const SvTerm* sv_name_to_term(const SvNameMapping* mapping, SvText name, SvArena* arena);

/// All names whose term is `term`, each once.
SvTextList sv_term_to_names(const SvNameMapping* mapping, const SvTerm* term, SvArena* arena);

/// The IRI made of `prefix` and the IRI-safe form of `name`.
const SvTerm* sv_prefixed_iri(SvText prefix, SvText name, SvArena* arena);

/// Whether sv_prefixed_iri() gives `term` for some name, and for which.
bool sv_prefixed_iri_name(SvText prefix, const SvTerm* term, SvText* name, SvArena* arena);

#endif
