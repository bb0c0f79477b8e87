#include "transform/operation.h"

#include "cpl_string.h"
#include "ogr_srs_api.h"

enum { REASON_SIZE = 256 };

/* Keeps the first message in `reason`, unless that is NULL. */
static void keep_reason(void *reason, int level, const char *message)
{
    (void)level;
    if (reason != NULL && *(char *)reason == '\0')
        CPLStrlcpy(reason, message, REASON_SIZE);
}

PJ_CONTEXT *ienc_operation_context_new(void)
{
    PJ_CONTEXT *context = proj_context_create();
    if (context == NULL)
        return NULL;
    proj_log_level(context, PJ_LOG_ERROR);
    proj_log_func(context, NULL, keep_reason);
    proj_context_set_enable_network(context, OSRGetPROJEnableNetwork());
    char **folders = OSRGetPROJSearchPaths();
    if (folders != NULL)
        proj_context_set_search_paths(context, CSLCount(folders), (const char *const *)folders);
    CSLDestroy(folders);
    return context;
}

static const char *fault_of(PJ_CONTEXT *context, PJ *operation)
{
    const PJ_TYPE type = proj_get_type(operation);
    if (type != PJ_TYPE_CONVERSION && type != PJ_TYPE_TRANSFORMATION &&
        type != PJ_TYPE_CONCATENATED_OPERATION && type != PJ_TYPE_OTHER_COORDINATE_OPERATION)
        return "it is a CRS or another object, not a coordinate operation";
    if (!proj_coordoperation_is_instantiable(context, operation))
        return "PROJ lacks its method or one of its grids";
    if (proj_angular_input(operation, PJ_FWD))
        return "it takes radians; start a pipeline with +proj=unitconvert +xy_in=deg +xy_out=rad";
    if (proj_angular_output(operation, PJ_FWD))
        return "it gives radians; end the pipeline with +proj=unitconvert +xy_in=rad +xy_out=deg";
    return NULL;
}

ienc_status ienc_operation_parse(PJ_CONTEXT *context, const char *text, PJ **operation,
                                 ienc_error *error)
{
    char reason[REASON_SIZE] = "";
    proj_log_func(context, reason, keep_reason);
    *operation = *text != '\0' ? proj_create(context, text) : NULL;
    proj_log_func(context, NULL, keep_reason);
    if (*operation == NULL)
        return ienc_fail(error, IENC_INVALID, "PROJ refuses " IENC_OPERATION_FORMAT ": %s", text,
                         *reason != '\0' ? reason : "it is no PROJ string, WKT or URN");
    const char *fault = fault_of(context, *operation);
    if (fault != NULL)
        return ienc_fail(error, IENC_INVALID, IENC_OPERATION_FORMAT " cannot be used: %s", text,
                         fault);
    return IENC_OK;
}
