#include "rdf/names.h"

#include "util/text.h"

const uint8_t sv_ascii_name_classes[256] = {
    ['a' ... 'z'] = SV_NAME_LETTER, ['A' ... 'Z'] = SV_NAME_LETTER, ['0' ... '9'] = SV_NAME_DIGIT,
    ['_'] = SV_NAME_UNDERSCORE,     ['-'] = SV_NAME_HYPHEN,         ['.'] = SV_NAME_DOT,
    [':'] = SV_NAME_COLON,
};

static const struct {
  uint32_t first;
  uint32_t last;
  unsigned name_class;
} other_classes[] = {
    {0xB7, 0xB7, SV_NAME_MARK},         {0xC0, 0xD6, SV_NAME_LETTER},
    {0xD8, 0xF6, SV_NAME_LETTER},       {0xF8, 0x2FF, SV_NAME_LETTER},
    {0x300, 0x36F, SV_NAME_MARK},       {0x370, 0x37D, SV_NAME_LETTER},
    {0x37F, 0x1FFF, SV_NAME_LETTER},    {0x200C, 0x200D, SV_NAME_LETTER},
    {0x203F, 0x2040, SV_NAME_MARK},     {0x2070, 0x218F, SV_NAME_LETTER},
    {0x2C00, 0x2FEF, SV_NAME_LETTER},   {0x3001, 0xD7FF, SV_NAME_LETTER},
    {0xF900, 0xFDCF, SV_NAME_LETTER},   {0xFDF0, 0xFFFD, SV_NAME_LETTER},
    {0x10000, 0xEFFFF, SV_NAME_LETTER},
};

unsigned sv_name_class(uint32_t code_point) {
  if (code_point < 0x80) {
    return sv_ascii_name_classes[code_point];
  }
  for (size_t i = 0; i < SV_COUNT(other_classes); ++i) {
    if (code_point >= other_classes[i].first && code_point <= other_classes[i].last) {
      return other_classes[i].name_class;
    }
  }
  return 0;
}
