# What `cmake --install` installs, and where.
include(GNUInstallDirs)

# GDAL loads plugins from a folder beside its library.
get_target_property(gdal_library GDAL::GDAL LOCATION)
get_filename_component(gdal_library_dir "${gdal_library}" DIRECTORY)
find_path(IENC_GDAL_PLUGIN_DIR drivers.ini NO_DEFAULT_PATH
          PATHS ${gdal_library_dir}/gdalplugins ${gdal_library_dir}/../gdalplugins
          DOC "The folder from which GDAL loads plugins")
if(NOT IENC_GDAL_PLUGIN_DIR)
  set(IENC_GDAL_PLUGIN_DIR ${gdal_library_dir}/gdalplugins CACHE PATH
      "The folder from which GDAL loads plugins" FORCE)
endif()

# The prefix can still change when installing, so the choice waits until then.
install(CODE "set(gdal_plugins [[${IENC_GDAL_PLUGIN_DIR}]])
              set(conda_prefix [[${IENC_CONDA_PREFIX}]])")
install(CODE [[
  string(FIND "${gdal_plugins}" "${CMAKE_INSTALL_PREFIX}/" gdal_in_prefix)
  if(gdal_in_prefix EQUAL 0 OR (CMAKE_INSTALL_PREFIX MATCHES "^/usr(/local)?/?$" AND NOT conda_prefix))
    set(plugins "${gdal_plugins}")
  else()
    get_filename_component(plugins "${CMAKE_INSTALL_PREFIX}/lib/gdalplugins" ABSOLUTE)
    # The setting replaces GDAL's own folder, so it must name that too.
    set(folders "${plugins}$<IF:$<PLATFORM_ID:Windows>,$<SEMICOLON>,:>${gdal_plugins}")
    if(conda_prefix) # whose activation sets the variable, which overrides gdalrc
      message(STATUS "For GDAL and QGIS to find the plugin, set this after each activation:\n"
                     "GDAL_DRIVER_PATH=${folders}")
    else()
      message(STATUS "For GDAL and QGIS to find the plugin, put these lines in ~/.gdal/gdalrc:\n"
                     "[configoptions]\nGDAL_DRIVER_PATH=${folders}")
    endif()
  endif()
  file(INSTALL "$<TARGET_FILE:ogr_InlandENC>" DESTINATION "${plugins}" TYPE MODULE)
]])

install(TARGETS ienc)
install(DIRECTORY profiles DESTINATION ${CMAKE_INSTALL_DATADIR}/inlandenc)
install(DIRECTORY data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/inlandenc/samples
        FILES_MATCHING PATTERN "*.000" PATTERN "*.nmea"
        PATTERN sources EXCLUDE PATTERN styles EXCLUDE PATTERN symbols EXCLUDE)
install(FILES docs/ienc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES scripts/ienc-completion.bash RENAME ienc
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES LICENSE README.md README.ru.md README.zh.md
        DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/inlandenc)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/inlandenc PATTERN ienc.1 EXCLUDE)

if(NOT IENC_CONDA_PREFIX)
  include(packaging/debian.cmake)
endif()
