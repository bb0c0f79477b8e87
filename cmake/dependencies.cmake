# The libraries that we build on, as the one target `ienc_dependencies`.

find_package(GDAL CONFIG QUIET)
if(NOT GDAL_FOUND)
  find_package(GDAL MODULE REQUIRED)
endif()
if(GDAL_VERSION VERSION_LESS 3.6)
  message(FATAL_ERROR "InlandENC needs GDAL 3.6 or later; this is ${GDAL_VERSION}")
endif()
find_package(ZLIB REQUIRED)
find_package(Threads REQUIRED)

add_library(ienc_dependencies INTERFACE)
target_link_libraries(ienc_dependencies INTERFACE GDAL::GDAL ZLIB::ZLIB Threads::Threads
                      $<$<BOOL:${UNIX}>:m> $<$<BOOL:${WIN32}>:shell32>)
target_include_directories(ienc_dependencies INTERFACE ${PROJECT_SOURCE_DIR}/driver)
# GDAL's VSIStatBufL is a struct stat64, which strict C11 hides.
target_compile_definitions(ienc_dependencies INTERFACE _LARGEFILE64_SOURCE
                           GEOS_USE_ONLY_R_API IENC_VERSION="${PROJECT_VERSION}")

foreach(library geos_c proj)
  find_path(${library}_INCLUDE_DIR ${library}.h REQUIRED)
  find_library(${library}_LIBRARY ${library} REQUIRED)
  target_include_directories(ienc_dependencies SYSTEM INTERFACE ${${library}_INCLUDE_DIR})
  target_link_libraries(ienc_dependencies INTERFACE ${${library}_LIBRARY})
endforeach()
