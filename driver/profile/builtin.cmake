# The built-in profiles: the loader runs at build time, and its result is compiled into ienc_core.
set(loader draft.c load.c numbers.c publish.c rows.c source.c table.c table_text.c)
list(TRANSFORM loader PREPEND profile/)
add_executable(generate_profiles profile/generator/main.c ${loader})
target_link_libraries(generate_profiles PRIVATE ienc_base)
set_target_properties(generate_profiles PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                   ${CMAKE_CURRENT_BINARY_DIR})

add_custom_command(
  OUTPUT builtin_profiles.c
  COMMAND generate_profiles builtin_profiles.c
  DEPENDS generate_profiles
  VERBATIM)
target_sources(ienc_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/builtin_profiles.c)
