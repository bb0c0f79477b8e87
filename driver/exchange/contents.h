/* What a catalogue must say of a file. */
#ifndef IENC_EXCHANGE_CONTENTS_H
#define IENC_EXCHANGE_CONTENTS_H

#include "cell/cell.h"
#include "exchange/catalogue.h"

CPL_C_START

#define IENC_SET_ROOT "ENC_ROOT"
#define IENC_SET_README "README.TXT"

/* The CRC-32 of IEEE 802.3. */
uint32_t ienc_crc(ienc_bytes content);

/* Whether a CRCS subfield gives `crc`. Real sets drop leading zeros, and the Chinese standard
 * (6.6.3) puts the least significant byte first. */
bool ienc_crc_matches(const char *text, uint32_t crc);

/* The limits of a linked base cell: those of its M_COVR areas if `of_coverage` and it has some,
 * else those of all its nodes and edges. False if there are none. */
bool ienc_cell_limits(const ienc_cell *cell, bool of_coverage, ienc_extent *limits);

/* Whether a VOLM subfield fits a pattern such as "V##X##", in which # stands for a digit. */
bool ienc_volume_matches(const char *text, const char *pattern);

CPL_C_END

#endif
