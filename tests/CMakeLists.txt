if(IENC_TESTS)
  find_path(CUNIT_INCLUDE_DIR CUnit/Basic.h REQUIRED)
  find_library(CUNIT_LIBRARY cunit REQUIRED)

  file(GLOB sources CONFIGURE_DEPENDS */*.c)
  list(FILTER sources EXCLUDE REGEX "/fuzz/[^/]*$")
  add_executable(unit_tests ${sources})
  target_include_directories(unit_tests PRIVATE . ${CUNIT_INCLUDE_DIR})
  target_compile_definitions(unit_tests PRIVATE IENC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(unit_tests PRIVATE ienc_ogr ${CUNIT_LIBRARY})
  if(NOT APPLE) # whose linker has neither option
    # support/allocation.c stands between our code and the allocator.
    target_compile_definitions(unit_tests PRIVATE IENC_WRAPS_ALLOCATOR)
    target_link_options(unit_tests PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)
    # All of the core, so that a name which two of its files define is an error.
    target_link_options(unit_tests PRIVATE
                        LINKER:--whole-archive,$<TARGET_FILE:ienc_core>,--no-whole-archive)
  endif()
  add_test(NAME unit_tests COMMAND unit_tests)

  # So that the fuzz targets are compiled and linted where there is no libFuzzer too.
  file(GLOB sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
  add_library(fuzz_objects OBJECT ${sources})
  target_link_libraries(fuzz_objects PRIVATE ienc_dependencies)
endif()

if(IENC_FUZZERS)
  file(GLOB sources CONFIGURE_DEPENDS fuzz/fuzz_*.c)
  foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE ienc_core)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    set_target_properties(${name} PROPERTIES LINKER_LANGUAGE CXX)
    list(APPEND fuzzers ${name})
  endforeach()
  add_custom_target(fuzzers DEPENDS ${fuzzers})
endif()
