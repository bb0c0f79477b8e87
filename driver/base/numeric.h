/* The arithmetic that C11 lacks. base/error.h includes it, so every module has it. */
#ifndef IENC_BASE_NUMERIC_H
#define IENC_BASE_NUMERIC_H

/* First, since older versions of GDAL define MIN and MAX there, with the same meaning. */
#include "cpl_port.h"

/* Each evaluates one of its arguments twice. */
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif

#define IENC_PI 3.14159265358979323846

#endif
