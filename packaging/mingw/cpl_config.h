/* Stands in for the header that GDAL's build makes, whose Debian copy describes Linux. */
#define SIZEOF_INT 4
#define SIZEOF_UNSIGNED_LONG 4
#define SIZEOF_VOIDP 8
#define SIZEOF_SIZE_T 8
#define VSI_STAT64_T _stat64
#define HAVE_STD_IS_NAN 1
