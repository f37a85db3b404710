// The parts of libxml2 that we use. It is loaded on demand: see util/library.h.
#ifndef SV_UTIL_LIBXML_H
#define SV_UTIL_LIBXML_H

#include "util/library.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/xmlregexp.h>
#include <libxml/xpathInternals.h>

// clang-format off
#define SV_LIBXML_SYMBOLS(X)                                                                     \
  X(xmlByteConsumed) X(xmlCreatePushParserCtxt) X(xmlCtxtReadMemory) X(xmlCtxtUseOptions)        \
  X(xmlDocGetRootElement) X(xmlFirstElementChild) X(xmlFree) X(xmlFreeDoc) X(xmlFreeParserCtxt)  \
  X(xmlGetLastError) X(xmlGetLineNo) X(xmlInitParser) X(xmlNewParserCtxt)                        \
  X(xmlNextElementSibling) X(xmlParseChunk) X(xmlRegFreeRegexp) X(xmlRegexpCompile)              \
  X(xmlRegexpExec) X(xmlResetLastError) X(xmlSAX2EntityDecl) X(xmlSAX2GetEntity)                 \
  X(xmlSAX2GetLineNumber) X(xmlSAX2GetParameterEntity) X(xmlSAX2InternalSubset)                  \
  X(xmlSAX2StartDocument) X(xmlSetGenericErrorFunc) X(xmlStopParser) X(xmlXPathCastNodeToString) \
  X(xmlXPathCastToString) X(xmlXPathCompiledEval) X(xmlXPathContextSetCache)                     \
  X(xmlXPathCtxtCompile) X(xmlXPathFreeCompExpr) X(xmlXPathFreeContext) X(xmlXPathFreeObject)    \
  X(xmlXPathNewContext) X(xmlXPathOrderDocElems) X(xmlXPathRegisterNs)
// clang-format on

typedef struct {
  SV_LIBXML_SYMBOLS(SV_SYMBOL_FIELD)
} SvLibxml;

/// Filled once sv_libxml_load() has succeeded.
extern SvLibxml sv_libxml;

/// See sv_library_load().
bool sv_libxml_load(const char* purpose, SvError* error);

#endif
