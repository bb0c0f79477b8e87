# ienc_base: memory, errors, files, and the tables and symbols that are compiled in.
file(GLOB_RECURSE resources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/profiles/*.tsv
     ${PROJECT_SOURCE_DIR}/data/styles/* ${PROJECT_SOURCE_DIR}/data/symbols/*)
add_custom_command(
  OUTPUT resources.c
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${resources}"
          -DOUTPUT=resources.c -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${resources} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  VERBATIM)
file(GLOB sources CONFIGURE_DEPENDS base/*.c)
add_library(ienc_base STATIC ${sources} resources.c)
target_link_libraries(ienc_base PUBLIC ienc_dependencies)

# ienc_core: all the C that the plugin and the command share.
file(GLOB sources CONFIGURE_DEPENDS */*.c validate/*/*.c)
list(FILTER sources EXCLUDE REGEX "/(base|cli)/[^/]*$")
add_library(ienc_core STATIC ${sources})
target_link_libraries(ienc_core PUBLIC ienc_base)
include(profile/builtin.cmake)

# ienc_ogr: the C++ shim. The plugin is that and nothing more.
file(GLOB sources CONFIGURE_DEPENDS ogr/*.cpp)
add_library(ienc_ogr OBJECT ${sources})
target_link_libraries(ienc_ogr PUBLIC ienc_core)

add_library(ogr_InlandENC MODULE)
target_link_libraries(ogr_InlandENC PRIVATE ienc_ogr)
set_target_properties(ogr_InlandENC PROPERTIES PREFIX "")
if(UNIX AND NOT APPLE)
  target_link_options(ogr_InlandENC PRIVATE LINKER:--as-needed
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/ogr/exports.map)
  # Every GDAL program relocates our tables when it loads the plugin.
  include(CheckLinkerFlag)
  check_linker_flag(C LINKER:-z,pack-relative-relocs,--fatal-warnings IENC_PACKS_RELOCATIONS)
  if(IENC_PACKS_RELOCATIONS)
    target_link_options(ogr_InlandENC PRIVATE LINKER:-z,pack-relative-relocs)
  endif()
  if(NOT IENC_SANITIZE)
    target_link_options(ogr_InlandENC PRIVATE LINKER:--no-undefined)
  endif()
endif()

# ienc: each cli/NAME_command.c is a command.
file(GLOB sources CONFIGURE_DEPENDS cli/*.c)
foreach(source IN LISTS sources)
  if(source MATCHES "/([a-z]+_command)\\.c$")
    string(APPEND declarations "extern const ienc_command ienc_${CMAKE_MATCH_1};\n")
    string(APPEND addresses "&ienc_${CMAKE_MATCH_1}, ")
  endif()
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/cmake/commands.c.in commands.c @ONLY)
add_executable(ienc ${sources} ${CMAKE_CURRENT_BINARY_DIR}/commands.c)
target_link_libraries(ienc PRIVATE ienc_ogr)
