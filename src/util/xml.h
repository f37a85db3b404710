// Text within an XML document.
#ifndef SV_UTIL_XML_H
#define SV_UTIL_XML_H

#include "util/error.h"

/// Appends `text` so that it reads back the same as an element's content or an attribute's value.
/// Fails on the characters that XML 1.0 has no way to write, such as NUL.
bool sv_xml_add_text(SvBuffer* out, SvText text, SvError* error);

#endif
