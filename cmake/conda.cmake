# In an activated conda environment that has GDAL, every library comes from that environment, and
# everything is installed there. An environment without GDAL is kept out of the search.
# Sets IENC_CONDA_PREFIX in the first case.

file(TO_CMAKE_PATH "$ENV{CONDA_PREFIX}" environment)
if(DEFINED IENC_ENVIRONMENT AND NOT IENC_ENVIRONMENT STREQUAL environment)
  message(FATAL_ERROR "This folder was configured with CONDA_PREFIX=\"${IENC_ENVIRONMENT}\", but "
                      "that is now \"${environment}\". Delete the folder, or use another.")
endif()
set(IENC_ENVIRONMENT "${environment}" CACHE INTERNAL "The conda environment of this build folder")
if(DEFINED ENV{CONDA_BUILD} OR NOT environment)
  return() # the recipe gives the paths itself
endif()

set(prefix "${environment}")
if(WIN32)
  string(APPEND prefix /Library)
endif()
if(NOT EXISTS "${prefix}/include/gdal.h")
  list(APPEND CMAKE_IGNORE_PREFIX_PATH "${prefix}")
  return()
endif()

set(IENC_CONDA_PREFIX "${prefix}")
list(PREPEND CMAKE_PREFIX_PATH "${prefix}")
set(CMAKE_FIND_ROOT_PATH "${prefix}")
foreach(kind INCLUDE LIBRARY PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
if(NOT MSVC)
  # conda's compilers add this unseen, so ccache would take one environment's objects for another's.
  add_compile_options("-isystem${prefix}/include")
endif()
set(CMAKE_INSTALL_RPATH "${prefix}/lib")
if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)
  set_property(CACHE CMAKE_INSTALL_PREFIX PROPERTY VALUE "${prefix}")
endif()
