#include "base/resource.h"

#include <string.h>

const ienc_resource *ienc_resource_find(const char *path)
{
    for (const ienc_resource *resource = ienc_resources; resource->path != NULL; resource++)
        if (strcmp(resource->path, path) == 0)
            return resource;
    return NULL;
}
