// From the description of a configuration to its rules.
#ifndef SV_LPG2RDF_MAPPINGS_H
#define SV_LPG2RDF_MAPPINGS_H

#include "lpg2rdf/config.h"
#include "lpg2rdf/description.h"

/// Fills `config`, but for its prefixes, from `resource`. Composites become flat lists of rules.
/// A rule that can never apply is left out, with a notice.
bool sv_mappings_read(const SvDescription* description, SvResource* resource, SvConfig* config,
                      SvWatch* watch, SvError* error);

#endif
