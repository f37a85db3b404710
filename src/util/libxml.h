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

/// What an xmlStructuredErrorFunc is given a pointer to.
#if LIBXML_VERSION >= 21200
typedef const xmlError SvXmlFault;
#else
typedef xmlError SvXmlFault;
#endif

// xmlByteConsumed() is deprecated in 2.15, but nothing else gives an offset in the document's own
// encoding.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
typedef struct {
  SV_LIBXML_SYMBOLS(SV_SYMBOL_FIELD)
} SvLibxml;
#pragma GCC diagnostic pop

/// Filled once sv_libxml_load() has succeeded.
extern SvLibxml sv_libxml;

/// See sv_library_load().
bool sv_libxml_load(const char* purpose, SvError* error);

#endif
