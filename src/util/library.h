// Shared libraries that are loaded when they are first needed.
//
// Most of a short query's time is the dynamic loader's, so the program is not linked with the
// libraries that few runs use. Their functions are called through a table instead.
#ifndef SV_UTIL_LIBRARY_H
#define SV_UTIL_LIBRARY_H

#include "util/error.h"

typedef struct {
  const char* name;
  size_t      offset; ///< Of its pointer in the table
} SvSymbol;

typedef struct {
  const char*     file; ///< As `configure` found it
  const SvSymbol* symbols;
  size_t          count;
  void*           table;
  void (*start)(void); ///< If not NULL, it is called once the table is filled
  bool loaded;
} SvLibrary;

// Given a list `#define SYMBOLS(X) X(open) X(close)`, the table is a
// `struct Table { SYMBOLS(SV_SYMBOL_FIELD) }`, and its symbols are `{SYMBOLS(SV_SYMBOL)}`.
#define SV_SYMBOL_FIELD(name) __typeof__(name)*(name);
#define SV_SYMBOL(name) {#name, offsetof(Table, name)},

/// Fills the library's table, unless that was done before. Any thread may call it. `purpose` says,
/// in the message of a failure, what cannot be done without the library.
bool sv_library_load(SvLibrary* library, const char* purpose, SvError* error);

/// For a library that only one file uses: defines its table `lib`, and load_library(error).
#define SV_PRIVATE_LIBRARY(SYMBOLS, file, purpose)                                        \
  typedef struct {                                                                        \
    SYMBOLS(SV_SYMBOL_FIELD)                                                              \
  } Table;                                                                                \
  static Table lib;                                                                       \
  static bool  load_library(SvError* error) {                                             \
     static const SvSymbol symbols[] = {SYMBOLS(SV_SYMBOL)};                              \
     static SvLibrary      library   = {file, symbols, SV_COUNT(symbols), .table = &lib}; \
     return sv_library_load(&library, purpose, error);                                    \
  }

#endif
