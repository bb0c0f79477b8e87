# shellcheck shell=bash
# Sourced by the other scripts. Says whether they work in a conda environment or on the system.

# An activated environment is used, unless it is a base environment without GDAL: many shells
# activate that by themselves, and nobody wants compilers and GDAL installed into it.
uses_conda() {
    [[ -n ${CONDA_PREFIX:-} ]] &&
        [[ ${CONDA_DEFAULT_ENV:-} != base || -f $CONDA_PREFIX/include/gdal.h ]]
}

# Runs the Python that has GDAL's bindings.
gdal_python() {
    if uses_conda; then
        "$CONDA_PREFIX/bin/python" "$@"
    else
        /usr/bin/python3 "$@"
    fi
}
