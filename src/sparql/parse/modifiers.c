// Translates grouping, SELECT's expressions and the solution modifiers.
#include "sparql/parse/select.h"

#include "util/nearest.h"

static SvName* mentioned(const SvParser* parser, SvMention mention) {
  return sv_name_of(parser, mention.expr->term->variable);
}

/// The GROUP of `pattern`, after which only the keys are in scope.
static SvOp* group(SvParser* parser, const SvSelection* selection, const SvOp* pattern) {
  SvOp op = {.kind = SV_OP_GROUP, .input = pattern};
  if (selection->star) {
    sv_reject(&parser->grammar, selection->star, "`*` cannot be used in a query that groups",
              "list the keys of GROUP BY and the aggregates that you want");
  }
  for (size_t i = selection->scope; i < parser->bindings.count; ++i) {
    parser->bindings.items[i].name->grouped_away = true;
  }
  sv_scope_leave(parser, selection->scope);
  for (size_t i = 0; i < selection->group_keys.count; ++i) {
    SvName* key = selection->group_keys.items[i];
    if (!sv_scope_has(key, selection->scope)) {
      sv_scope_bind(parser, key);
      SV_APPEND(parser->grammar.arena, &op.variables, key->term.variable);
    }
  }
  op.aggregates.items = selection->aggregation.aggregates.items;
  op.aggregates.count = selection->aggregation.aggregates.count;
  return sv_make_op(parser, &op);
}

/// In HAVING and ORDER BY, a variable that grouping has removed stands for a SAMPLE of it.
static void sample_mentions(SvParser* parser, SvSelection* selection, size_t start, size_t end) {
  for (size_t i = start; i < end; ++i) {
    const SvMention mention = selection->aggregation.mentions.items[i];
    const SvName*   name    = mentioned(parser, mention);
    if (sv_scope_has(name, selection->scope)) {
      continue;
    }
    if (name->grouped_away) {
      const SvAggregate sample = {.kind     = SV_AGGREGATE_SAMPLE,
                                  .argument = sv_make_expr(parser, *mention.expr)};
      mention.expr->term       = &sv_add_aggregate(parser, &selection->aggregation, sample)->term;
    } else if (name->assigned) {
      sv_warn(parser, mention.offset,
              "HAVING comes before SELECT, so ?%s has no value here; repeat its expression",
              name->term.text.data);
    }
  }
}

static void require_grouped(SvParser* parser, const SvSelection* selection, const SvName* name,
                            size_t offset) {
  const char* text = name->term.text.data;
  if (!sv_scope_has(name, selection->scope) &&
      sv_lexer_fail(&parser->grammar.lexer, offset,
                    "?%s is neither a key of GROUP BY nor inside an aggregate", text)) {
    sv_error_hint(parser->grammar.lexer.error, "add it to GROUP BY, or write SAMPLE(?%s)", text);
  }
}

static void warn_if_never_bound(SvParser* parser, const SvSelection* selection, SvSelectItem item) {
  if (sv_scope_has(item.name, selection->scope) || item.name->assigned || parser->exists_depth ||
      !sv_may_warn(parser)) {
    return;
  }
  SvNearest nearest = {.word = item.name->term.text};
  for (size_t i = selection->scope; nearest.word.length > 2 && i < parser->bindings.count; ++i) {
    sv_nearest_consider(&nearest, parser->bindings.items[i].name->term.text);
  }
  sv_warn(parser, item.offset, "?%s is selected, but nothing binds it%s%.*s", nearest.word.data,
          nearest.best.length ? "; did you mean ?" : "", SV_TEXT_ARGS(nearest.best));
}

/// Extends `op` with SELECT's expressions, and lists the columns.
static const SvOp* select_items(SvParser* parser, SvSelection* selection, const SvOp* op,
                                bool grouped) {
  size_t checked = 0;
  for (size_t i = 0; i < selection->items.count && !sv_grammar_failed(&parser->grammar); ++i) {
    const SvSelectItem item = selection->items.items[i];
    for (; grouped && checked < item.mentions_end; ++checked) {
      const SvMention mention = selection->aggregation.mentions.items[checked];
      require_grouped(parser, selection, mentioned(parser, mention), mention.offset);
    }
    if (item.expr) {
      if (item.name->projected) {
        sv_scope_bind(parser, item.name); // Selected before, and so in use
      }
      sv_scope_assign(parser, item.name, selection->scope, item.offset);
      op = sv_make_extend(parser, op, item.name, item.expr);
    } else if (grouped) {
      require_grouped(parser, selection, item.name, item.offset);
    } else {
      warn_if_never_bound(parser, selection, item);
    }
    if (!item.name->projected) {
      item.name->projected = true;
      SV_APPEND(&parser->scratch, &selection->columns, item.name);
    }
  }
  return op;
}

static const SvOp* project(SvParser* parser, const SvNameList* columns, const SvOp* input) {
  SvOp op = {.kind = SV_OP_PROJECT, .input = input};
  for (size_t i = 0; i < columns->count; ++i) {
    SV_APPEND(parser->grammar.arena, &op.variables, columns->items[i]->term.variable);
  }
  return sv_make_op(parser, &op);
}

/// ORDER BY, the projection, DISTINCT, OFFSET and LIMIT.
static const SvOp* modify(SvParser* parser, const SvSelection* selection, const SvOp* op) {
  if (selection->order.count) {
    op = sv_make_op(parser, &(SvOp){.kind  = SV_OP_ORDER,
                                    .input = op,
                                    .keys  = {selection->order.items, selection->order.count, 0}});
  }
  if (selection->projects) {
    op = project(parser, &selection->columns, op);
  }
  if (selection->distinct) {
    op = sv_make_op(parser, &(SvOp){.kind = SV_OP_DISTINCT, .input = op});
  }
  if (selection->offset || selection->limit != SV_NO_LIMIT) {
    op = sv_make_op(parser, &(SvOp){.kind   = SV_OP_SLICE,
                                    .input  = op,
                                    .offset = selection->offset,
                                    .limit  = selection->limit});
  }
  return op;
}

const SvOp* sv_translate_selection(SvParser* parser, SvSelection* selection, const SvOp* pattern) {
  if (sv_grammar_failed(&parser->grammar)) {
    return pattern;
  }
  const SvAggregation* aggregation = &selection->aggregation;
  const size_t         item_count  = selection->items.count;
  const size_t select_end = item_count ? selection->items.items[item_count - 1].mentions_end : 0;

  SvOp* grouping = selection->group_keys.count || aggregation->aggregates.count
                       ? group(parser, selection, pattern)
                       : NULL;
  sample_mentions(parser, selection, select_end, selection->having_end);
  const SvOp* op = sv_make_filter(parser, grouping ? grouping : pattern, selection->having);
  op             = sv_make_join(parser, op, sv_bind_values(parser, selection->values));
  op             = select_items(parser, selection, op, grouping != NULL);
  if (selection->star) {
    selection->columns = sv_scope_names(parser, selection->scope);
  }
  sample_mentions(parser, selection, selection->having_end, aggregation->mentions.count);
  if (grouping) { // The samples have joined its aggregates
    grouping->aggregates.items = aggregation->aggregates.items;
    grouping->aggregates.count = aggregation->aggregates.count;
  }
  return modify(parser, selection, op);
}
