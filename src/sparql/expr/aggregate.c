#include "sparql/expr/aggregate.h"

#include "sparql/expr/call.h"
#include "sparql/expr/order.h"

/// The term that MIN, MAX or SAMPLE holds. Its room is used again for the next, so that input in
/// rising order does not leave a copy of every value behind.
struct SvKeptTerm {
  SvSortKey key;
  SvTerm    term;
  char*     room;
  size_t    capacity;
};

/// Makes `*data`, of which `used` bytes are to be kept, hold at least `size` bytes.
static void reserve(char** data, size_t* capacity, size_t used, size_t size, SvArena* arena) {
  if (!*data || size > *capacity) {
    *capacity   = size > 2 * *capacity ? size : 2 * *capacity;
    char* grown = sv_arena_take(arena, *capacity);
    *data       = *data ? memcpy(grown, *data, used) : grown;
  }
}

static SvText put(char* place, SvText text) {
  return (SvText){text.length ? memcpy(place, text.data, text.length) : place, text.length};
}

static void keep(SvKeptTerm* kept, SvSortKey key, SvArena* arena) {
  const SvTerm* term = key.term;
  kept->key          = key;
  if (term->lasting || term->kind == SV_TERM_TRIPLE) {
    kept->key.term = sv_term_keep(term, arena);
    return;
  }
  reserve(&kept->room, &kept->capacity, 0, term->text.length + term->tag.length, arena);
  kept->term      = *term;
  kept->term.text = put(kept->room, term->text);
  kept->term.tag  = put(kept->room + term->text.length, term->tag);
  kept->key.term  = &kept->term;
}

/// Keeps `value` if it is the first, or if it lies further in `direction`, which is -1, 0 or 1.
static void choose(SvAccumulator* accumulator, int direction, const SvTerm* value, SvArena* arena) {
  if (!accumulator->count) {
    accumulator->chosen = SV_NEW(arena, SvKeptTerm);
    keep(accumulator->chosen, sv_sort_key(value), arena);
  } else if (direction) {
    const SvSortKey key   = sv_sort_key(value);
    const int       order = sv_sort_key_compare(&key, &accumulator->chosen->key);
    if (SV_ORDERING(order, 0) == direction) {
      keep(accumulator->chosen, key, arena);
    }
  }
}

static bool add_number(SvAccumulator* accumulator, const SvTerm* term) {
  const SvXsdValue value = sv_xsd_value(term);
  SvNumber*        sum   = &accumulator->sum;
  if (value.kind != SV_XSD_KIND_NUMBER) {
    return false;
  }
  *sum = accumulator->count ? *sum : sv_integer_number(0);
  if (sum->type == SV_XSD_INTEGER && value.number.type == SV_XSD_INTEGER) {
    // Only the total must fit 64 bits, so that the order of the rows does not matter.
    return sv_decimal_compute(SV_ADD, sum->exact, value.number.exact, &sum->exact);
  }
  return sv_number_compute(SV_ADD, *sum, value.number, sum);
}

static void add_text(SvAccumulator* accumulator, SvText text, SvArena* arena) {
  const size_t used = accumulator->text.count;
  reserve(&accumulator->text.items, &accumulator->text.capacity, used, used + text.length, arena);
  accumulator->text.count += put(accumulator->text.items + used, text).length;
}

void sv_accumulator_add(SvAccumulator* accumulator, const SvAggregate* aggregate,
                        const SvTerm* value, SvArena* arena) {
  const SvAggregateKind kind = aggregate->kind;
  if (!value) {
    accumulator->count += !aggregate->argument;
    accumulator->spoilt |= kind != SV_AGGREGATE_COUNT && kind != SV_AGGREGATE_SAMPLE;
    return;
  }
  if (accumulator->spoilt) {
    return;
  }
  switch (kind) {
  case SV_AGGREGATE_COUNT:
    break;
  case SV_AGGREGATE_SUM:
  case SV_AGGREGATE_AVG:
    accumulator->spoilt     = !add_number(accumulator, value);
    accumulator->overflowed = accumulator->spoilt && sv_is_numeric(value);
    break;
  case SV_AGGREGATE_MIN:
  case SV_AGGREGATE_MAX:
  case SV_AGGREGATE_SAMPLE:
    choose(accumulator, (kind == SV_AGGREGATE_MAX) - (kind == SV_AGGREGATE_MIN), value, arena);
    break;
  case SV_AGGREGATE_GROUP_CONCAT:
    accumulator->spoilt = !sv_is_string_literal(value);
    if (!accumulator->spoilt) {
      add_text(accumulator, accumulator->count ? aggregate->separator : SV_TEXT(""), arena);
      add_text(accumulator, value->text, arena);
    }
    break;
  }
  ++accumulator->count;
}

static const SvTerm* sum_result(const SvAccumulator* accumulator, bool average, SvArena* scratch) {
  SvNumber number = sv_integer_number((int64_t)accumulator->count);
  if (!accumulator->count) {
    return sv_number_result(number, scratch);
  }
  const SvNumber sum  = accumulator->sum;
  const bool     fits = average ? sv_number_compute(SV_DIVIDE, sum, number, &number)
                                : sv_number_convert(sum, sum.type, &number);
  return fits ? sv_number_result(number, scratch) : NULL;
}

const SvTerm* sv_accumulator_result(const SvAccumulator* accumulator, const SvAggregate* aggregate,
                                    SvArena* scratch) {
  if (accumulator->spoilt) {
    return NULL;
  }
  switch (aggregate->kind) {
  case SV_AGGREGATE_COUNT:
    return sv_number_result(sv_integer_number((int64_t)accumulator->count), scratch);
  case SV_AGGREGATE_SUM:
  case SV_AGGREGATE_AVG:
    return sum_result(accumulator, aggregate->kind == SV_AGGREGATE_AVG, scratch);
  case SV_AGGREGATE_GROUP_CONCAT:
    return sv_string_result((SvText){accumulator->text.items, accumulator->text.count}, scratch);
  default:
    return accumulator->count ? accumulator->chosen->key.term : NULL;
  }
}

bool sv_accumulator_is_past_limit(const SvAccumulator* accumulator, const SvAggregate* aggregate) {
  if (accumulator->spoilt || !accumulator->count || aggregate->kind != SV_AGGREGATE_SUM) {
    return accumulator->overflowed;
  }
  SvNumber total;
  return !sv_number_convert(accumulator->sum, accumulator->sum.type, &total);
}
