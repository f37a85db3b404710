// What a database held when it was last read whole: its labels, edge types, keys and indexes, with
// counts and with the kinds of values that occur.
//
// The planner asks a survey what it would otherwise have to test in every statement. If nothing was
// committed since the survey was taken, all that it says is known to be true. An older one only
// says what is likely. A survey holds no value of any property, and is never changed once it is
// made, so threads may share it.
#ifndef SV_SURVEY_SURVEY_H
#define SV_SURVEY_SURVEY_H

#include "neo4j/value.h"

/// What some value of a key is like, where that makes Cypher differ from SPARQL. All but the first
/// two are also about the elements of lists.
typedef enum {
  SV_TRAIT_LIST          = 1U << 0U, ///< A list, which may be empty. A byte array is none
  SV_TRAIT_REPEATS       = 1U << 1U, ///< A list in which two elements may give the same term
  SV_TRAIT_NAN           = 1U << 2U,
  SV_TRAIT_NEGATIVE_ZERO = 1U << 3U,
  SV_TRAIT_ASTRAL        = 1U << 4U, ///< A string with a character past U+FFFF
  SV_TRAIT_RARE_CASE     = 1U << 5U, ///< A string that does not match SV_SIMPLE_CASE_PATTERN
  SV_TRAIT_ENCODED       = 1U << 6U, ///< A string that does not match SV_ORDERLY_KEY_PATTERN
  SV_TRAIT_NO_IRI        = 1U << 7U, ///< A string that does not match SV_IRI_PATTERN
  SV_TRAIT_OFFSET        = 1U << 8U, ///< A datetime whose zone is not plain `Z`, also a named one
  SV_TRAIT_ODD_OFFSET    = 1U << 9U, ///< A datetime with an offset that XSD cannot write
} SvTrait;

/// Text in which every letter has one other case, the same in each version of Unicode, as a regex
/// for Java. That tests the first class twice as fast as the second.
#define SV_SIMPLE_CASE_PATTERN                                                                \
  "[\\x00-\\x7F]*+[\\x00-\\xB4\\xB6-\\xDE\\xE0-\\u012F\\u0400-\\u045F\\u2000-\\u206F\\u3000-" \
  "\\u9FFF]*+"

/// Text that keeps its place in an order when it is percent-encoded. What is encoded starts with
/// `%`, so of those characters only the ones below all unencoded ones are here.
#define SV_ORDERLY_KEY_PATTERN "[\\x00-.0-9A-Z_a-z~\\u00A0-\\uD7FF]*+"

/// One key, on the nodes with one set of labels or on the edges of one type.
typedef struct {
  SvText   key;
  uint64_t owners;   ///< How many nodes or edges have it
  uint64_t values;   ///< How many values they have, if each element of a list counts
  uint64_t distinct; ///< About how many different values they have; at least 1
  unsigned types;    ///< Of the values and of the elements of lists, each as `1 << SvValueType`
  unsigned traits;   ///< Each SvTrait that some value has
  int magnitude; ///< Each number but NaN is, without its sign, below 2 to this; 1025 if infinite
} SvKeySurvey;

typedef SV_LIST(SvKeySurvey) SvKeySurveyList; ///< In the order of the keys

/// The nodes that have exactly one set of labels.
typedef struct {
  SvTextList      labels; ///< In order; may be empty
  uint64_t        count;
  SvKeySurveyList keys;
} SvNodeGroup;

/// The edges of one type from one group of nodes to another.
typedef struct {
  size_t   source; ///< An index of SvSurvey's `groups`
  size_t   target;
  uint64_t count;
} SvEdgeEnds;

/// The edges that have one type.
typedef struct {
  SvText              type;
  uint64_t            count;
  SV_LIST(SvEdgeEnds) ends;
  SvKeySurveyList     keys;
  bool                has_parallels; ///< Two of them have the same source and the same target
  bool                has_loops;     ///< One leads from a node to itself
} SvEdgeGroup;

/// An index that was ready for use.
typedef struct {
  enum { SV_INDEX_RANGE, SV_INDEX_TEXT, SV_INDEX_POINT } kind;
  bool       on_edges;
  SvText     owner; ///< The label or the edge type
  SvTextList keys;
  bool       is_unique; ///< It belongs to a constraint that makes its keys unique
} SvIndexSurvey;

/// A state of a database. It is taken to be the same while all three fields are. The counts are
/// there because the commits after a restored backup can reach the same bookmark again.
typedef struct {
  SvText   bookmark; ///< Empty if the state is not known, and then it is the same as no other
  uint64_t nodes;
  uint64_t edges;
} SvMark;

typedef struct {
  /// The state that all below is true of. Its bookmark is empty if the database is known to have
  /// changed, be it during the survey or since.
  SvMark mark;

  SV_LIST(SvNodeGroup)   groups; ///< Each has a node, and each node is in one
  SV_LIST(SvEdgeGroup)   types;  ///< In order. Each has an edge
  SV_LIST(SvIndexSurvey) indexes;
  bool                   knows_indexes; ///< False if the user may not list them
} SvSurvey;

static inline bool sv_marks_agree(SvMark a, SvMark b) {
  return a.bookmark.length && sv_text_equals(a.bookmark, b.bookmark) && a.nodes == b.nodes &&
         a.edges == b.edges;
}

/// The entry for `key`, or NULL if nothing has it.
const SvKeySurvey* sv_survey_key(const SvKeySurveyList* keys, SvText key);

/// The edges of `type`, or NULL if there is none.
const SvEdgeGroup* sv_survey_type(const SvSurvey* survey, SvText type);

#endif
