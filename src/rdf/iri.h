// IRIs (RFC 3987): checking, resolving, and making them from other text.
#ifndef SV_RDF_IRI_H
#define SV_RDF_IRI_H

#include "util/error.h"

/// Whether `text` starts with a scheme and a colon.
bool sv_iri_has_scheme(SvText text);

/// Whether `text` is an IRI by the grammar of RFC 3987. A relative reference is none.
bool sv_iri_is_valid(SvText text);

/// For each byte, whether it is one that Turtle and SPARQL do not allow between `<` and `>`.
extern const bool sv_iri_forbids[256];

/// Fails, as bad input, if `reference` holds such a byte.
bool sv_iri_check_characters(SvText reference, SvError* error);

/// What every reader demands of an IRI, so that it can be written and read again: it has a scheme
/// and no such byte. This is less than sv_iri_is_valid(), which much real data would fail.
bool sv_iri_check(SvText iri, SvError* error);

/// Appends `reference` resolved against `base` (RFC 3986, section 5.2). A reference that has a
/// scheme is appended as it is, as RDF requires, and so is any reference if `base` is empty.
void sv_iri_add_resolved(SvBuffer* out, SvText base, SvText reference);

/// sv_iri_add_resolved() into `arena`.
SvText sv_iri_resolve(SvText base, SvText reference, SvArena* arena);

/// The `file:` IRI of a path, which may be relative to the working folder.
SvText sv_iri_from_path(const char* path, SvArena* arena);

/// Appends the IRI-safe form of `text` (R2RML, section 7.3): each character that is not
/// `iunreserved` is percent-encoded.
void sv_iri_add_safe(SvBuffer* out, SvText text);

/// The inverse of sv_iri_add_safe(): appends the UTF-8 text whose IRI-safe form is exactly `safe`.
/// If there is none (as for `a/b`, `%2f` and `%41`), returns false and appends nothing.
bool sv_iri_add_unescaped(SvBuffer* out, SvText safe);

#endif
