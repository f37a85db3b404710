// A mapping, whichever of the three vocabularies it was written in.
#ifndef SV_RML_MAPPING_MAPPING_H
#define SV_RML_MAPPING_MAPPING_H

#include "rdf/term.h"
#include "rml/mapping/place.h"
#include "rml/mapping/template.h"
#include "util/watch.h"

typedef enum { SV_RML_CSV, SV_RML_JSON, SV_RML_XML, SV_RML_SQL } SvRmlFormat;

/// What a CSVW dialect says about a table. `{0}` says nothing, and leaves all to be detected.
typedef struct {
  SvText     delimiter;
  SvText     comment_prefix;
  SvText     quote;             ///< One byte; `"` if empty
  bool       never_quoted;      ///< The quote character is data like any other
  bool       backslash_escapes; ///< `\"` in place of `""`
  bool       trims_start;
  bool       trims_end;
  bool       has_no_header;
  size_t     extra_header_rows; ///< After the one that holds the names
  size_t     skipped_rows;
  size_t     skipped_columns;
  SvTextList column_names; ///< From a table schema, in place of the header's
} SvRmlDialect;

/// How to reach a database.
typedef struct {
  SvText address; ///< A file or a URL; may be empty
  SvText user;
  SvText password;
} SvRmlLogin;

/// A logical source: the rows that a triples map is applied to.
typedef struct {
  SvRmlFormat format;
  SvRmlPlace  place;

  SvText path;                ///< As written, until sv_rml_find_files() has found the file
  bool   from_working_folder; ///< The working folder is searched before the mapping's
  SvText content;             ///< If its data is not NULL, it is read in place of the file
  SvText encoding;            ///< Empty if it is to be detected

  SvText       iterator; ///< For JSON and XML
  SvRmlPlace   iterator_place;
  SvPrefixList namespaces; ///< For XML
  SvRmlDialect dialect;    ///< For CSV

  SvText     table; ///< For SQL, either this or `query`
  SvText     query;
  SvRmlLogin login;

  SvTextList nulls;       ///< The values that mean "none", beside the empty one
  bool       nan_is_null; ///< Morph-KGC's default, for a table that is named in its way

  SvText real_path; ///< The same for all paths to one file
  SvText settings;  ///< The same for sources that get the same rows from the same file
} SvRmlSource;

/// Where a term map gets its terms from.
typedef enum {
  SV_RML_CONSTANT,
  SV_RML_REFERENCE,
  SV_RML_TEMPLATE,
  SV_RML_ROW,    ///< A new blank node for each row
  SV_RML_PARENT, ///< The subjects of another triples map
  SV_RML_QUOTED, ///< The triples of another triples map
} SvRmlOrigin;

/// What the text of a reference or a template becomes.
typedef enum {
  SV_RML_IRI,
  SV_RML_URI,        ///< A template's values are percent-encoded down to ASCII
  SV_RML_UNSAFE_IRI, ///< Nothing is encoded or checked
  SV_RML_BLANK_NODE,
  SV_RML_LITERAL,
  SV_RML_LANGUAGE_TAG, ///< For a language map
  SV_RML_JOIN_KEY,     ///< For a side of a join condition
} SvRmlTermType;

typedef struct SvRmlTermMap    SvRmlTermMap;
typedef struct SvRmlTriplesMap SvRmlTriplesMap;

typedef SV_LIST(const SvRmlTermMap*) SvRmlTermMapList;

struct SvRmlTermMap {
  SvRmlOrigin   origin;
  SvRmlTermType type;
  SvRmlPlace    place;

  const SvTerm*       constant;
  SvRmlTemplate       parts;    ///< Of a template; a reference is one part
  const SvRmlTermMap* language; ///< May be NULL
  const SvRmlTermMap* datatype; ///< May be NULL

  const SvRmlTriplesMap* other;       ///< The parent or quoted triples map
  SvRmlTermMapList       child_keys;  ///< The join conditions' sides in this triples map
  SvRmlTermMapList       parent_keys; ///< Their sides in the other one
};

/// A class of the subject map is read as one of these, too.
typedef struct {
  SvRmlTermMapList predicates;
  SvRmlTermMapList objects;
  SvRmlTermMapList graphs; ///< Beside those of the subject map
} SvRmlPredicateObjectMap;

struct SvRmlTriplesMap {
  size_t                           number; ///< Its index in the mapping
  SvText                           name;   ///< For messages
  SvRmlPlace                       place;
  bool                             is_asserted;
  SvText                           base; ///< Its rml:baseIRI; may be empty
  SvRmlSource                      source;
  const SvRmlTermMap*              subject;
  SvRmlTermMapList                 graphs; ///< Of the subject map
  SV_LIST(SvRmlPredicateObjectMap) predicate_objects;
};

typedef struct {
  SV_LIST(SvRmlTriplesMap*) maps;
  SvPrefixList              prefixes; ///< Those that the documents declare, but for RML's own
} SvRmlMapping;

/// Reads documents in memory, which must outlive the mapping, as one mapping. It touches no file.
/// On failure, returns NULL.
SvRmlMapping* sv_rml_read(SvRmlDocument* documents, size_t count, SvWatch* watch, SvArena* arena,
                          SvError* error);

/// sv_rml_read() for the files at `paths`.
SvRmlMapping* sv_rml_read_files(const SvTextList* paths, SvWatch* watch, SvArena* arena,
                                SvError* error);

/// Whether `term` is the IRI that stands for the default graph.
bool sv_rml_is_default_graph(const SvTerm* term);

#endif
