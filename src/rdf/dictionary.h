// Terms, each stored once and known by a number.
#ifndef SV_RDF_DICTIONARY_H
#define SV_RDF_DICTIONARY_H

#include "rdf/term.h"

/// The number of a term in a dictionary: 1, 2, ... in the order of arrival. 0 is no term.
typedef uint32_t SvTermId;

/// A set of ground terms. It lives in an arena, and any number of threads may read it.
typedef struct SvDictionary SvDictionary;

SvDictionary* sv_dictionary_new(SvArena* arena);

/// The number of `term`, which is copied with its parts if it is new.
SvTermId sv_dictionary_add(SvDictionary* dictionary, const SvTerm* term);

/// The number of `term`, or 0 if it is NULL or was never added.
SvTermId sv_dictionary_find(const SvDictionary* dictionary, const SvTerm* term);

/// The number of the quoted triple with these parts, or 0.
SvTermId sv_dictionary_find_triple(const SvDictionary* dictionary, const SvTermId parts[3]);

/// The term with this number, which is lasting, or NULL for 0.
const SvTerm* sv_dictionary_term(const SvDictionary* dictionary, SvTermId id);

/// The number of a term that sv_dictionary_term() gave, or of a part of one, without a search.
SvTermId sv_dictionary_id(const SvTerm* stored);

/// How many terms there are, which is also the highest number.
size_t sv_dictionary_count(const SvDictionary* dictionary);

#endif
