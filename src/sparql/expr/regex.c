#include "sparql/expr/regex.h"

#include "sparql/expr/regex_syntax.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum {
  CACHE_SIZE         = 32,
  MATCH_LIMIT        = 10000000, ///< Steps from one starting place
  HEAP_LIMIT_KIB     = 64 * 1024,
  STARTS_PER_CHECK   = 64,
  SEARCHES_UNTIL_JIT = 16, ///< Machine code does not pay for a pattern that one row brings
};

struct SvRegex {
  SvRegexCache*     cache;
  SvText            pattern;
  SvText            flags;
  const char*       problem;
  pcre2_code*       code;
  pcre2_match_data* match;
  size_t            searches;
  size_t            last_use;
  SvArena           arena; ///< Holds the texts
};

struct SvRegexCache {
  SvWatch*             watch;
  pcre2_match_context* limits;
  size_t               uses;
  size_t               starts; ///< The places that the running search has tried
  SvError*             error;  ///< Of the running search
  SvRegex              entries[CACHE_SIZE];
};

static void clear_entry(SvRegex* regex) {
  pcre2_match_data_free(regex->match);
  pcre2_code_free(regex->code);
  sv_arena_free(&regex->arena);
}

static void free_cache(void* object) {
  SvRegexCache* cache = object;
  for (size_t i = 0; i < CACHE_SIZE; ++i) {
    clear_entry(&cache->entries[i]);
  }
  pcre2_match_context_free(cache->limits);
}

/// PCRE2's limit starts afresh at each place in the subject, so only this ends a long search in
/// time.
static int on_start(pcre2_callout_block* block, void* object) {
  (void)block;
  SvRegexCache* cache = object;
  const bool    goes_on =
      ++cache->starts % STARTS_PER_CHECK || sv_watch_check(cache->watch, cache->error);
  return goes_on ? 0 : PCRE2_ERROR_CALLOUT;
}

SvRegexCache* sv_regex_cache_new(SvWatch* watch, SvArena* arena) {
  SvRegexCache* cache = SV_NEW(arena, SvRegexCache);
  cache->watch        = watch;
  cache->limits       = pcre2_match_context_create(NULL);
  pcre2_set_match_limit(cache->limits, MATCH_LIMIT);
  pcre2_set_heap_limit(cache->limits, HEAP_LIMIT_KIB);
  pcre2_set_callout(cache->limits, on_start, cache);
  sv_arena_own(arena, free_cache, cache);
  return cache;
}

static const char* describe(int code, SvArena* arena) {
  PCRE2_UCHAR message[256];
  pcre2_get_error_message(code, message, sizeof(message));
  return sv_arena_copy(arena, sv_text((const char*)message)).data;
}

static const char* problem_of(int code, SvArena* arena) {
  const bool is_limit =
      code == PCRE2_ERROR_PATTERN_TOO_LARGE || code == PCRE2_ERROR_QUANTIFIER_TOO_BIG ||
      code == PCRE2_ERROR_PARENTHESES_NEST_TOO_DEEP || code == PCRE2_ERROR_PATTERN_TOO_COMPLICATED;
  return is_limit ? sv_regex_too_large : describe(code, arena);
}

static void compile(SvRegex* regex, SvError* error) {
  SvBuffer source = {0};
  sv_buffer_add_string(&source, "(?C)"); // Calls on_start()
  regex->problem = sv_regex_translate(regex->pattern, regex->flags, &source, error);
  if (!regex->problem) {
    const uint32_t options =
        PCRE2_UTF | PCRE2_UCP | PCRE2_DOLLAR_ENDONLY | PCRE2_MATCH_UNSET_BACKREF;
    int    code   = 0;
    size_t offset = 0;
    regex->code =
        pcre2_compile((PCRE2_SPTR)source.data, source.length, options, &code, &offset, NULL);
    regex->match   = regex->code ? pcre2_match_data_create_from_pattern(regex->code, NULL) : NULL;
    regex->problem = regex->code ? NULL : problem_of(code, &regex->arena);
  }
  sv_buffer_free(&source);
}

static SvRegex* find_or_compile(SvRegexCache* cache, SvText pattern, SvText flags, SvError* error) {
  SvRegex* oldest = cache->entries;
  for (SvRegex* entry = cache->entries; entry < cache->entries + CACHE_SIZE; ++entry) {
    if (entry->last_use && sv_text_equals(entry->pattern, pattern) &&
        sv_text_equals(entry->flags, flags)) {
      entry->last_use = ++cache->uses;
      return entry;
    }
    oldest = entry->last_use < oldest->last_use ? entry : oldest;
  }
  clear_entry(oldest);
  *oldest         = (SvRegex){.cache = cache, .last_use = ++cache->uses};
  oldest->pattern = sv_arena_copy(&oldest->arena, pattern);
  oldest->flags   = sv_arena_copy(&oldest->arena, flags);
  compile(oldest, error);
  if (sv_failed(error)) { // The next use must meet the failure too
    oldest->last_use = 0;
  }
  return oldest;
}

SvRegex* sv_regex_get(SvRegexCache* cache, SvText pattern, SvText flags, SvError* error) {
  SvRegex* regex = find_or_compile(cache, pattern, flags, error);
  if (regex->problem == sv_regex_too_large) {
    sv_error_set(error, SV_BAD_INPUT, "the regular expression \"%.60s\" is too large",
                 regex->pattern.data);
    sv_error_hint(error,
                  "the limits are 64 KB, also when compiled, 32 Unicode blocks, about 250 nested "
                  "groups and a count of 65535");
  }
  return regex;
}

const char* sv_regex_problem(const SvRegex* regex) {
  return regex->problem;
}

static int run(const SvRegex* regex, SvText subject, size_t start, uint32_t options) {
  return pcre2_match(regex->code, (PCRE2_SPTR)(subject.length ? subject.data : ""), subject.length,
                     start, options | (start ? PCRE2_NO_UTF_CHECK : 0), regex->match,
                     regex->cache->limits);
}

bool sv_regex_search(SvRegex* regex, SvText subject, size_t start, SvError* error) {
  if (++regex->searches == SEARCHES_UNTIL_JIT) {
    pcre2_jit_compile(regex->code, PCRE2_JIT_COMPLETE); // If it fails, the interpreter goes on
  }
  regex->cache->starts = 0;
  regex->cache->error  = error;
  int result           = run(regex, subject, start, 0);
  if (result == PCRE2_ERROR_JIT_STACKLIMIT) {
    result = run(regex, subject, start, PCRE2_NO_JIT);
  }
  if (result < 0 && result != PCRE2_ERROR_NOMATCH && !sv_failed(error)) {
    sv_error_set(error, SV_BAD_INPUT,
                 "cannot finish matching the regular expression \"%.200s\": %s",
                 regex->pattern.data, describe(result, &regex->arena));
    sv_error_hint(error, "avoid a repetition within a repetition, such as (a+)+");
  }
  return result >= 0;
}

size_t sv_regex_group_count(const SvRegex* regex) {
  return pcre2_get_ovector_count(regex->match) - 1;
}

SvText sv_regex_group(const SvRegex* regex, SvText subject, size_t group) {
  const size_t* bounds = pcre2_get_ovector_pointer(regex->match);
  if (group > sv_regex_group_count(regex) || bounds[2 * group] == PCRE2_UNSET) {
    return SV_TEXT("");
  }
  return sv_text_slice(subject, bounds[2 * group], bounds[2 * group + 1]);
}
