// Terms and graphs as text.
#ifndef SV_RDF_WRITER_H
#define SV_RDF_WRITER_H

#include "rdf/term.h"
#include "util/error.h"

/// Appends `term` in canonical N-Triples syntax, or a variable as `?name`. A triple term is
/// `<< s p o >>` or `<<( s p o )>>`, as `syntax` says. A blank node's label must be a valid one.
void sv_write_term(SvBuffer* out, const SvTerm* term, SvSyntax syntax);

/// Appends `term` in Turtle syntax: with prefixed names, and with numbers and booleans bare, where
/// they read back as the same term. `prefixes` may be NULL; of two with one name the last counts.
void sv_write_short_term(SvBuffer* out, const SvTerm* term, SvSyntax syntax,
                         const SvPrefixList* prefixes);

/// Appends what stands between the quotes of an N-Triples string.
void sv_write_string_body(SvBuffer* out, SvText text);

/// Appends what stands between the angle brackets of an N-Triples IRI.
void sv_write_iri_body(SvBuffer* out, SvText iri);

/// Appends a line of N-Triples, or of N-Quads if `graph` is not NULL.
void sv_write_statement(SvBuffer* out, const SvTriple* triple, const SvTerm* graph,
                        SvSyntax syntax);

/// What a format is called. The lists end at the first NULL.
typedef struct {
  const char* names[4];       ///< The first is the one for `--format`; any case is accepted
  const char* extensions[3];  ///< Without the dot; the first is the usual one
  const char* media_types[4]; ///< The first is the registered one
} SvFormatNames;

/// Whether the format is called `name`.
bool sv_format_has_name(const SvFormatNames* format, SvText name);

/// Whether `path`, without a final `.gz`, ends in one of the format's extensions.
bool sv_format_suits_path(const SvFormatNames* format, SvText path);

typedef struct {
  SvFormatNames called;
  bool          has_graphs;  ///< Holds named graphs
  bool          abbreviates; ///< Turtle; otherwise it is a line of sv_write_statement() a triple
} SvGraphFormat;

/// The format at `index`, or NULL past the last. The first, N-Triples, is the default.
const SvGraphFormat* sv_graph_format_at(size_t index);

/// The format called `name`, or NULL.
const SvGraphFormat* sv_graph_format_find(SvText name);

/// Writes triples as they come, in constant memory. It does not look for duplicates.
///
/// Turtle groups the triples of one subject that come in a row. It writes annotations where a
/// triple is followed at once by triples about it: `s p o {| k v |}` for those whose subject is the
/// quoted triple, and in RDF 1.2 `s p o ~ e {| k v |}` for `e rdf:reifies <<( s p o )>>` and the
/// triples of `e` after it.
typedef struct SvGraphWriter SvGraphWriter;

/// A writer that appends to `out`, which the caller may empty between calls. `prefixes` may be
/// NULL. It is released with `arena`.
SvGraphWriter* sv_graph_writer_new(const SvGraphFormat* format, SvSyntax syntax,
                                   const SvPrefixList* prefixes, SvBuffer* out, SvArena* arena);

/// Writes a triple of `graph`, which is NULL for the default graph. No term is kept. Fails if the
/// format has no named graphs and `graph` is one.
bool sv_graph_writer_add(SvGraphWriter* writer, const SvTriple* triple, const SvTerm* graph,
                         SvError* error);

/// Ends the last statement. More triples may follow.
void sv_graph_writer_finish(SvGraphWriter* writer);

#endif
