// A configuration as Turtle, for people to read and edit.
#ifndef SV_LPG2RDF_WRITE_H
#define SV_LPG2RDF_WRITE_H

#include "lpg2rdf/config.h"

/// Whole lines for the top of the file and of its parts, without `#`. Any may be empty.
typedef struct {
  SvText file;
  SvText parts[SV_PART_CONFIGURATION]; ///< By SvConfigPart
} SvConfigComments;

/// Appends a file that sv_config_read() reads as `config`, whose prefixes must not be `lr` or `sv`.
void sv_config_write(SvBuffer* out, const SvConfig* config, const SvConfigComments* comments);

/// Appends `prefix` to `prefixes`, unless its name or its IRI is there, or it could not be
/// declared.
void sv_offer_prefix(SvPrefixList* prefixes, SvPrefix prefix, SvArena* arena);

#endif
