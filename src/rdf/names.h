// The characters of names in Turtle and SPARQL: prefixes, local names, labels and variables.

#ifndef SV_RDF_NAMES_H
#define SV_RDF_NAMES_H

#include <stdint.h>

/// The classes of those characters, as bits.
enum {
  SV_NAME_LETTER     = 1U << 0U, ///< PN_CHARS_BASE
  SV_NAME_DIGIT      = 1U << 1U,
  SV_NAME_UNDERSCORE = 1U << 2U,
  SV_NAME_HYPHEN     = 1U << 3U,
  SV_NAME_MARK       = 1U << 4U, ///< Accents and joiners, with which no name starts
  SV_NAME_DOT        = 1U << 5U, ///< With which no name ends
  SV_NAME_COLON      = 1U << 6U,

  SV_NAME_FIRST = SV_NAME_LETTER | SV_NAME_DIGIT | SV_NAME_UNDERSCORE,
  SV_NAME_INNER = SV_NAME_FIRST | SV_NAME_HYPHEN | SV_NAME_MARK | SV_NAME_DOT,
};

/// The class of each byte that is ASCII, and 0 for the others.
extern const uint8_t sv_ascii_name_classes[256];

/// The class of a character, or 0 if no name has it.
unsigned sv_name_class(uint32_t code_point);

#endif
