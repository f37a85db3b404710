// What a query does with the solutions of its pattern.
#ifndef SV_SPARQL_PARSE_SELECT_H
#define SV_SPARQL_PARSE_SELECT_H

#include "sparql/parse/state.h"

/// One thing that SELECT asks for.
typedef struct {
  SvName*       name;
  size_t        offset;       ///< Of `name`
  const SvExpr* expr;         ///< NULL for a plain variable
  size_t        mentions_end; ///< The count of mentions after `expr`
} SvSelectItem;

/// The clauses before and after the pattern of a query of any form. All are read before any is
/// translated, since an aggregate in the last of them makes the query a grouped one.
typedef struct {
  size_t        scope; ///< The count of bindings before the pattern
  SvAggregation aggregation;

  bool                  projects;
  bool                  distinct;
  size_t                star; ///< The offset of `*`, or 0
  SV_LIST(SvSelectItem) items;

  SvNameList          group_keys;
  SvExpr*             having;     ///< May be NULL
  size_t              having_end; ///< The count of mentions after HAVING
  SV_LIST(SvOrderKey) order;
  uint64_t            offset;
  uint64_t            limit;
  const SvOp*         values; ///< May be NULL

  SvNameList columns; ///< What `items` or `*` comes to; set by the translation
} SvSelection;

/// What follows the keyword SELECT, up to the pattern.
void sv_parse_select_clause(SvParser* parser, SvSelection* selection);

/// The clauses after `pattern`, from GROUP BY to VALUES. Returns the whole query's operator.
const SvOp* sv_parse_modifiers(SvParser* parser, SvSelection* selection, const SvOp* pattern);

/// Applies `selection` to `pattern`, and checks its variables (sections 18.2.4 and 18.2.5).
const SvOp* sv_translate_selection(SvParser* parser, SvSelection* selection, const SvOp* pattern);

#endif
