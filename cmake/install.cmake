# `cmake --install`, and the Debian package that `cpack` makes.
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
install(CODE "set(gdal_plugins [[${IENC_GDAL_PLUGIN_DIR}]])")
install(CODE [[
  string(FIND "${gdal_plugins}" "${CMAKE_INSTALL_PREFIX}/" gdal_in_prefix)
  if(CMAKE_INSTALL_PREFIX MATCHES "^/usr(/local)?/?$" OR gdal_in_prefix EQUAL 0)
    set(plugins "${gdal_plugins}")
  else()
    get_filename_component(plugins "${CMAKE_INSTALL_PREFIX}/lib/gdalplugins" ABSOLUTE)
    message(STATUS "For GDAL and QGIS to find the plugin, put these lines in ~/.gdal/gdalrc:\n"
                   "[configoptions]\nGDAL_DRIVER_PATH=${plugins}")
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

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME inlandenc)
set(CPACK_PACKAGE_CONTACT "The InlandENC authors")
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gdal-bin)
include(CPack)
