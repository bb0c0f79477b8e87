#include "cell/fields.h"

#define ROW "1600;&   "
#define TABLE "2600;&   "
#define NUMBER_TABLE "2500;&   "

const iso8211_spec ienc_field_specs[TAG_COUNT] = {
    {"0001", NULL, "0500;&   ", "ISO 8211 Record Identifier", "", "(b12)"},
    {"DSID", "0001", ROW, "Data set identification field",
     "RCNM!RCID!EXPP!INTU!DSNM!EDTN!UPDN!UADT!ISDT!STED!PRSP!PSDN!PRED!PROF!AGEN!COMT",
     "(b11,b14,2b11,3A,2A(8),R(4),b11,2A,b11,b12,A)"},
    {"DSSI", "DSID", ROW, "Data set structure information field",
     "DSTR!AALL!NALL!NOMR!NOCR!NOGR!NOLR!NOIN!NOCN!NOED!NOFA", "(3b11,8b14)"},
    {"DSPM", "0001", ROW, "Data set parameter field",
     "RCNM!RCID!HDAT!VDAT!SDAT!CSCL!DUNI!HUNI!PUNI!COUN!COMF!SOMF!COMT",
     "(b11,b14,3b11,b14,4b11,2b14,A)"},
    {"VRID", "0001", ROW, "Vector record identifier field", "RCNM!RCID!RVER!RUIN",
     "(b11,b14,b12,b11)"},
    {"ATTV", "VRID", TABLE, "Vector record attribute field", "*ATTL!ATVL", "(b12,A)"},
    {"VRPC", "VRID", ROW, "Vector record pointer control field", "VPUI!VPIX!NVPT", "(b11,2b12)"},
    {"VRPT", "VRID", TABLE, "Vector record pointer field", "*NAME!ORNT!USAG!TOPI!MASK",
     "(B(40),4b11)"},
    {"SGCC", "VRID", ROW, "Coordinate control field", "CCUI!CCIX!CCNC", "(b11,2b12)"},
    {"SG2D", "VRID", NUMBER_TABLE, "2-D coordinate field", "*YCOO!XCOO", "(2b24)"},
    {"SG3D", "VRID", NUMBER_TABLE, "3-D coordinate (sounding array) field", "*YCOO!XCOO!VE3D",
     "(3b24)"},
    {"FRID", "0001", ROW, "Feature record identifier field", "RCNM!RCID!PRIM!GRUP!OBJL!RVER!RUIN",
     "(b11,b14,2b11,2b12,b11)"},
    {"FOID", "FRID", ROW, "Feature object identifier field", "AGEN!FIDN!FIDS", "(b12,b14,b12)"},
    {"ATTF", "FRID", TABLE, "Feature record attribute field", "*ATTL!ATVL", "(b12,A)"},
    {"NATF", "FRID", TABLE, "Feature record national attribute field", "*ATTL!ATVL", "(b12,A)"},
    {"FFPC", "FRID", ROW, "Feature record to feature object pointer control field",
     "FFUI!FFIX!NFPT", "(b11,2b12)"},
    {"FFPT", "FRID", TABLE, "Feature record to feature object pointer field", "*LNAM!RIND!COMT",
     "(B(64),b11,A)"},
    {"FSPC", "FRID", ROW, "Feature record to spatial record pointer control field",
     "FSUI!FSIX!NSPT", "(b11,2b12)"},
    {"FSPT", "FRID", TABLE, "Feature record to spatial record pointer field",
     "*NAME!ORNT!USAG!MASK", "(B(40),3b11)"},
};
