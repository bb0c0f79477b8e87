// A cell that is open for update. It is rewritten on a flush, if something has changed.
#ifndef IENC_OGR_EDIT_DATASET_H
#define IENC_OGR_EDIT_DATASET_H

#include "ogr/compat.h"

namespace inlandenc
{

// Null, after a CPLError, if the cell cannot be read.
GDALDataset *OpenForEditing(const char *path, CSLConstList openOptions);

} // namespace inlandenc

#endif
