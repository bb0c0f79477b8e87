// Creating a cell: a write-only dataset that hands its features to the writer, and writes at close.
#ifndef IENC_OGR_CREATE_DATASET_H
#define IENC_OGR_CREATE_DATASET_H

#include <string>

#include "ogr/compat.h"

namespace inlandenc
{

// NULL, after a CPLError, if an option is bad.
GDALDataset *CreateCell(const char *path, CSLConstList options);

// The value of GDAL_DMD_CREATIONOPTIONLIST.
std::string CreationOptionList();

} // namespace inlandenc

#endif
