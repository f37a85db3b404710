// The bytes by which PackStream marks its types, and Bolt its structures and messages.
#ifndef SV_NEO4J_BOLT_PACKSTREAM_H
#define SV_NEO4J_BOLT_PACKSTREAM_H

typedef enum {
  SV_PACK_TINY_STRING = 0x80, ///< These four have their size in the low half
  SV_PACK_TINY_LIST   = 0x90,
  SV_PACK_TINY_MAP    = 0xA0,
  SV_PACK_STRUCTURE   = 0xB0,
  SV_PACK_NULL        = 0xC0,
  SV_PACK_FLOAT       = 0xC1,
  SV_PACK_FALSE       = 0xC2,
  SV_PACK_TRUE        = 0xC3,
  SV_PACK_FLOAT_32    = 0xC6, ///< Only as the type of a vector
  SV_PACK_INTEGER = 0xC8, ///< These five are followed by one byte; the next markers by 2, 4 and 8
  SV_PACK_BYTES   = 0xCC,
  SV_PACK_STRING  = 0xD0,
  SV_PACK_LIST    = 0xD4,
  SV_PACK_MAP     = 0xD8,
  SV_PACK_UUID    = 0xE0,
} SvPackMarker;

typedef enum {
  SV_TAG_DATE            = 'D',
  SV_TAG_TIME            = 'T',
  SV_TAG_LOCAL_TIME      = 't',
  SV_TAG_DATE_TIME       = 'I',
  SV_TAG_NAMED_DATE_TIME = 'i',
  SV_TAG_LOCAL_DATE_TIME = 'd',
  SV_TAG_DURATION        = 'E',
  SV_TAG_POINT_2D        = 'X',
  SV_TAG_POINT_3D        = 'Y',
  SV_TAG_VECTOR          = 'V',
  SV_TAG_NODE            = 'N',
  SV_TAG_EDGE            = 'R',
  SV_TAG_PATH_EDGE       = 'r',
  SV_TAG_PATH            = 'P',
  SV_TAG_UNSUPPORTED     = '?',
} SvBoltTag;

typedef enum {
  SV_BOLT_HELLO   = 0x01,
  SV_BOLT_GOODBYE = 0x02,
  SV_BOLT_RESET   = 0x0F,
  SV_BOLT_RUN     = 0x10,
  SV_BOLT_PULL    = 0x3F,
  SV_BOLT_LOGON   = 0x6A,
  SV_BOLT_SUCCESS = 0x70,
  SV_BOLT_RECORD  = 0x71,
  SV_BOLT_IGNORED = 0x7E,
  SV_BOLT_FAILURE = 0x7F,
} SvBoltMessage;

#endif
