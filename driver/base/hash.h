/* 64-bit hashes. They are never stored, so they may change between releases. */
#ifndef IENC_BASE_HASH_H
#define IENC_BASE_HASH_H

#include "base/ascii.h"
#include "base/buffer.h"

typedef uint64_t ienc_hash;

/* The hash of `hash` followed by `value`, by the finaliser of SplitMix64. All its bits are well
 * mixed, so a sum of such hashes can stand for an unordered set. */
static inline ienc_hash ienc_hash_mix(ienc_hash hash, uint64_t value)
{
    uint64_t bits = (hash + 0x9E3779B97F4A7C15U) * 0xD1342543DE82EF95U ^ value;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

/* The hash of `hash` followed by bytes, by FNV-1a. With `any_case`, ASCII letters count the same in
 * either case. */
static inline ienc_hash ienc_hash_bytes(ienc_hash hash, const void *data, size_t size,
                                        bool any_case)
{
    hash ^= 0xCBF29CE484222325U;
    for (const char *byte = (const char *)data; size > 0; size--, byte++)
        hash = (hash ^ (uint8_t)(any_case ? ienc_ascii_lower(*byte) : *byte)) * 0x100000001B3U;
    return hash;
}

/* As ienc_hash_mix(), with a text. */
static inline ienc_hash ienc_hash_text(ienc_hash hash, const char *text)
{
    return ienc_hash_mix(hash, ienc_hash_bytes(0, text, strlen(text), false));
}

#endif
