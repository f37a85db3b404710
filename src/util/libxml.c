#include "util/libxml.h"

typedef SvLibxml Table;

SvLibxml sv_libxml;

static void start(void) {
  sv_libxml.xmlInitParser();
}

bool sv_libxml_load(const char* purpose, SvError* error) {
  static const SvSymbol symbols[] = {SV_LIBXML_SYMBOLS(SV_SYMBOL)};
  static SvLibrary      library   = {SV_LIBXML2_FILE, symbols, SV_COUNT(symbols), &sv_libxml,
                                     .start = start};
  return sv_library_load(&library, purpose, error);
}
