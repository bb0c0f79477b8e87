#include "ais/codes.h"

#define DOMAIN_OF(variable, name, description, ...)                                                \
    static const ienc_ais_code variable##_codes[] = {__VA_ARGS__};                                 \
    const ienc_ais_domain ienc_ais_##variable = {name, description, variable##_codes,              \
                                                 IENC_COUNT(variable##_codes)}

DOMAIN_OF(statuses, "ais_status", "Navigational status", {0, "Under way using engine"},
          {1, "At anchor"}, {2, "Not under command"}, {3, "Restricted manoeuvrability"},
          {4, "Constrained by draught"}, {5, "Moored"}, {6, "Aground"}, {7, "Fishing"},
          {8, "Under way sailing"}, {9, "Reserved for high-speed craft"},
          {10, "Reserved for wing in ground"}, {11, "Regional use: towing astern"},
          {12, "Regional use: pushing or towing alongside"}, {13, "Reserved"},
          {14, "Search and rescue transmitter"});

DOMAIN_OF(turns, "ais_turn", "Direction of turn", {-1, "To port"}, {0, "Not turning"},
          {1, "To starboard"});

DOMAIN_OF(blue_signs, "ais_blue_sign", "Blue sign", {1, "Not set"}, {2, "Set"});

DOMAIN_OF(ship_types, "ais_ship_type", "Type of ship and cargo", {20, "Wing in ground"},
          {21, "Wing in ground, hazard X"}, {22, "Wing in ground, hazard Y"},
          {23, "Wing in ground, hazard Z"}, {24, "Wing in ground, hazard OS"},
          {29, "Wing in ground, no further information"}, {30, "Fishing"}, {31, "Towing"},
          {32, "Towing, long or wide"}, {33, "Dredging or underwater work"}, {34, "Diving"},
          {35, "Military"}, {36, "Sailing"}, {37, "Pleasure craft"}, {40, "High-speed craft"},
          {41, "High-speed craft, hazard X"}, {42, "High-speed craft, hazard Y"},
          {43, "High-speed craft, hazard Z"}, {44, "High-speed craft, hazard OS"},
          {49, "High-speed craft, no further information"}, {50, "Pilot vessel"},
          {51, "Search and rescue"}, {52, "Tug"}, {53, "Port tender"}, {54, "Anti-pollution"},
          {55, "Law enforcement"}, {56, "Local vessel, first kind"},
          {57, "Local vessel, second kind"}, {58, "Medical transport"},
          {59, "Ship of a neutral state"}, {60, "Passenger ship"}, {61, "Passenger ship, hazard X"},
          {62, "Passenger ship, hazard Y"}, {63, "Passenger ship, hazard Z"},
          {64, "Passenger ship, hazard OS"}, {69, "Passenger ship, no further information"},
          {70, "Cargo ship"}, {71, "Cargo ship, hazard X"}, {72, "Cargo ship, hazard Y"},
          {73, "Cargo ship, hazard Z"}, {74, "Cargo ship, hazard OS"},
          {79, "Cargo ship, no further information"}, {80, "Tanker"}, {81, "Tanker, hazard X"},
          {82, "Tanker, hazard Y"}, {83, "Tanker, hazard Z"}, {84, "Tanker, hazard OS"},
          {89, "Tanker, no further information"}, {90, "Other ship"}, {91, "Other ship, hazard X"},
          {92, "Other ship, hazard Y"}, {93, "Other ship, hazard Z"}, {94, "Other ship, hazard OS"},
          {99, "Other ship, no further information"});

/* Appendix E of the inland standard. */
DOMAIN_OF(eri_types, "ais_eri_type", "ERI type of vessel or convoy",
          {1500, "General Cargo Vessel Maritime"}, {1510, "Unit Carrier Maritime"},
          {1520, "Bulk Carrier Maritime"}, {1530, "Tanker"}, {1540, "Liquefied gas tanker"},
          {1850, "Craft, pleasure longer than 20 meters"}, {1900, "Fast ship"}, {1910, "Hydrofoil"},
          {1920, "Catamaran Fast"}, {8000, "Vessel, type unknown"}, {8010, "Motor freighter"},
          {8020, "Motor tanker"}, {8021, "Motor tanker, liquid cargo, type N"},
          {8022, "Motor tanker, liquid cargo, type C"}, {8023, "Motor tanker, dry cargo"},
          {8030, "Container vessel"}, {8040, "Gas tanker"}, {8050, "Motor freighter, tug"},
          {8060, "Motor tanker, tug"}, {8070, "Motor freighter with one or more ships alongside"},
          {8080, "Motor freighter with tanker"},
          {8090, "Motor freighter pushing one or more freighters"},
          {8100, "Motor freighter pushing at least one tank-ship"}, {8110, "Tug, freighter"},
          {8120, "Tug, tanker"}, {8130, "Tug, freighter, coupled"},
          {8140, "Tug, freighter/tanker, coupled"}, {8150, "Freightbarge"}, {8160, "Tankbarge"},
          {8161, "Tankbarge, liquid cargo, type N"}, {8162, "Tankbarge, liquid cargo, type C"},
          {8163, "Tankbarge, dry cargo"}, {8170, "Freightbarge with containers"},
          {8180, "Tankbarge, gas"}, {8210, "Pushtow, one cargo barge"},
          {8220, "Pushtow, two cargo barges"}, {8230, "Pushtow, three cargo barges"},
          {8240, "Pushtow, four cargo barges"}, {8250, "Pushtow, five cargo barges"},
          {8260, "Pushtow, six cargo barges"}, {8270, "Pushtow, seven cargo barges"},
          {8280, "Pushtow, eight cargo barges"}, {8290, "Pushtow, nine cargo barges"},
          {8310, "Pushtow, one gas/tank barge"},
          {8320, "Pushtow, two barges at least one tanker or gas barge"},
          {8330, "Pushtow, three barges at least one tanker or gas barge"},
          {8340, "Pushtow, four barges at least one tanker or gas barge"},
          {8350, "Pushtow, five barges at least one tanker or gas barge"},
          {8360, "Pushtow, six barges at least one tanker or gas barge"},
          {8370, "Pushtow, seven barges at least one tanker or gas barge"},
          {8380, "Pushtow, eight barges at least one tanker or gas barge"},
          {8390, "Pushtow, nine or more barges at least one tanker or gas barge"},
          {8400, "Tug, single"}, {8410, "Tug, one or more tows"},
          {8420, "Tug, assisting a vessel or linked combination"}, {8430, "Pushboat, single"},
          {8440, "Passenger ship, ferry, red cross ship, cruise ship"}, {8441, "Ferry"},
          {8442, "Red Cross ship"}, {8443, "Cruise ship"},
          {8444, "Passenger ship without accommodation"},
          {8450, "Service vessel, police patrol, port services"},
          {8460, "Work vessel: maintenance, derrick, cable, buoy or dredging"},
          {8470, "Object, towed, not otherwise specified"}, {8480, "Fishing boat"},
          {8490, "Bunkership"}, {8500, "Barge, tanker, chemical"},
          {8510, "Object, not otherwise specified"});

DOMAIN_OF(cargoes, "ais_dangerous_cargo", "Dangerous cargo", {0, "No blue cone"},
          {1, "One blue cone"}, {2, "Two blue cones"}, {3, "Three blue cones"}, {4, "Flag B"});

DOMAIN_OF(loads, "ais_loaded", "Load", {1, "Loaded"}, {2, "Unloaded"});

DOMAIN_OF(fix_devices, "ais_fix_device", "Position fixing device", {1, "GPS"}, {2, "GLONASS"},
          {3, "GPS and GLONASS"}, {4, "Loran-C"}, {5, "Chayka"},
          {6, "Integrated navigation system"}, {7, "Surveyed"}, {8, "Galileo"},
          {15, "Internal GNSS"});

DOMAIN_OF(station_types, "ais_station_type", "Type of station",
          {IENC_AIS_BASE_STATION, "Base station"}, {IENC_AIS_AID, "Aid to navigation"});

DOMAIN_OF(aid_types, "ais_aid_type", "Type of aid to navigation", {1, "Reference point"},
          {2, "Racon"}, {3, "Fixed offshore structure"}, {4, "Emergency wreck marking buoy"},
          {5, "Light without sectors"}, {6, "Light with sectors"}, {7, "Leading light, front"},
          {8, "Leading light, rear"}, {9, "Beacon, cardinal north"}, {10, "Beacon, cardinal east"},
          {11, "Beacon, cardinal south"}, {12, "Beacon, cardinal west"}, {13, "Beacon, port hand"},
          {14, "Beacon, starboard hand"}, {15, "Beacon, preferred channel port hand"},
          {16, "Beacon, preferred channel starboard hand"}, {17, "Beacon, isolated danger"},
          {18, "Beacon, safe water"}, {19, "Beacon, special"},
          {20, "Floating mark, cardinal north"}, {21, "Floating mark, cardinal east"},
          {22, "Floating mark, cardinal south"}, {23, "Floating mark, cardinal west"},
          {24, "Floating mark, port hand"}, {25, "Floating mark, starboard hand"},
          {26, "Floating mark, preferred channel port hand"},
          {27, "Floating mark, preferred channel starboard hand"},
          {28, "Floating mark, isolated danger"}, {29, "Floating mark, safe water"},
          {30, "Floating mark, special"}, {31, "Light vessel, large buoy or rig"});

DOMAIN_OF(groups, "ais_group_stations", "Stations addressed", {0, "All mobile stations"},
          {1, "Class A"}, {2, "Class B"}, {3, "Search and rescue aircraft"},
          {4, "Class B, self-organised"}, {5, "Class B, carrier sense"}, {6, "Inland waterways"});

DOMAIN_OF(modes, "ais_group_mode", "Transmitting channels", {0, "A and B"}, {1, "A only"},
          {2, "B only"});

DOMAIN_OF(intervals, "ais_group_interval", "Reporting interval", {0, "Autonomous"},
          {1, "10 minutes"}, {2, "6 minutes"}, {3, "3 minutes"}, {4, "1 minute"}, {5, "30 seconds"},
          {6, "15 seconds"}, {7, "10 seconds"}, {8, "5 seconds"}, {9, "Next shorter"},
          {10, "Next longer"}, {11, "2 seconds"});

DOMAIN_OF(impacts, "ais_impact", "Direction in which a signal applies", {1, "Upstream"},
          {2, "Downstream"}, {3, "To the left bank"}, {4, "To the right bank"});

DOMAIN_OF(lights, "ais_light", "State of a light", {1, "Dark"}, {2, "White"}, {3, "Yellow"},
          {4, "Green"}, {5, "Red"}, {6, "Flashing white"}, {7, "Flashing yellow"});

DOMAIN_OF(warning_types, "ais_warning_type", "Type of weather warning", {1, "Wind"}, {2, "Rain"},
          {3, "Snow and ice"}, {4, "Thunderstorm"}, {5, "Fog"}, {6, "Low temperature"},
          {7, "High temperature"}, {8, "Flood"}, {9, "Forest fire"});

DOMAIN_OF(severities, "ais_severity", "Severity of a warning", {1, "Slight"}, {2, "Medium"},
          {3, "Strong"});

DOMAIN_OF(winds, "ais_wind_direction", "Wind direction", {1, "North"}, {2, "North-east"},
          {3, "East"}, {4, "South-east"}, {5, "South"}, {6, "South-west"}, {7, "West"},
          {8, "North-west"});

DOMAIN_OF(arrival_types, "ais_arrival_type", "Type of arrival time",
          {IENC_AIS_ESTIMATED, "Estimated (ETA)"}, {IENC_AIS_REQUESTED, "Requested (RTA)"});

DOMAIN_OF(facility_statuses, "ais_facility_status", "State of a lock, bridge or terminal",
          {0, "In operation"}, {1, "Limited operation"}, {2, "Out of order"});
