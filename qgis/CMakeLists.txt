# inlandenc-qgis.zip, for "Install from ZIP". The packages put the plugin where QGIS finds it.
file(GLOB files CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     inlandenc/*.py inlandenc/*.svg inlandenc/*.tsv inlandenc/*.txt)
set(zip ${PROJECT_BINARY_DIR}/inlandenc-qgis.zip)
add_custom_command(OUTPUT ${zip} COMMAND ${CMAKE_COMMAND} -E tar cf ${zip} --format=zip ${files}
                   DEPENDS ${files} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} VERBATIM)
add_custom_target(qgis_plugin ALL DEPENDS ${zip})

include(GNUInstallDirs)
install(FILES ${files} DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins/inlandenc)
install(FILES ${zip} DESTINATION ${CMAKE_INSTALL_DATADIR}/inlandenc)
