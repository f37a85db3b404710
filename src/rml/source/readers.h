// The reader for each format.
#ifndef SV_RML_SOURCE_READERS_H
#define SV_RML_SOURCE_READERS_H

#include "rml/source/source.h"

/// See sv_rml_open().
typedef SvRmlReader* SvRmlOpen(const SvRmlFeed* feed, SvRmlSources* sources, SvWatch* watch,
                               SvArena* arena, SvError* error);

SvRmlOpen sv_rml_open_csv;
SvRmlOpen sv_rml_open_json;
SvRmlOpen sv_rml_open_xml;
SvRmlOpen sv_rml_open_sql;

#endif
