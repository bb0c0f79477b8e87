/* What the coded values of AIS messages mean. */
#ifndef IENC_AIS_CODES_H
#define IENC_AIS_CODES_H

#include "base/error.h"

CPL_C_START

typedef struct ienc_ais_code {
    int value;
    const char *meaning;
} ienc_ais_code;

typedef struct ienc_ais_domain {
    const char *name, *description;
    const ienc_ais_code *codes;
    size_t code_count;
} ienc_ais_domain;

/* The codes that this driver defines, not the standard. */
enum { IENC_AIS_BASE_STATION = 1, IENC_AIS_AID };
enum { IENC_AIS_ESTIMATED = 1, IENC_AIS_REQUESTED };

extern const ienc_ais_domain ienc_ais_statuses, ienc_ais_turns, ienc_ais_blue_signs,
    ienc_ais_ship_types, ienc_ais_eri_types, ienc_ais_cargoes, ienc_ais_loads, ienc_ais_fix_devices,
    ienc_ais_station_types, ienc_ais_aid_types, ienc_ais_groups, ienc_ais_modes, ienc_ais_intervals,
    ienc_ais_impacts, ienc_ais_lights, ienc_ais_warning_types, ienc_ais_severities, ienc_ais_winds,
    ienc_ais_arrival_types, ienc_ais_facility_statuses;

CPL_C_END

#endif
