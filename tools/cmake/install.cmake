# What `cmake --install` and CPack deliver.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lcdsim)
set(hdl_folder ${CMAKE_INSTALL_DATADIR}/lcdsim/hdl)
set(vpi_folder ${CMAKE_INSTALL_LIBDIR}/lcdsim)

install(TARGETS lcdsim_buses lcdsim_logic lcdsim_models lcdsim_catch2_main EXPORT lcdsim-models)
if(TARGET lcdsim_processors)
  install(TARGETS lcdsim_processors lcdsim_emulator EXPORT lcdsim-models)
  install(FILES frontends/sources/processors/processors.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim)
  set(more_packages lcdsim-processors)
endif()
install(EXPORT lcdsim-models NAMESPACE lcdsim:: DESTINATION ${package_folder})
install(DIRECTORY buses models DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim
  FILES_MATCHING PATTERN "*.hpp" REGEX "/(roms|models/board|models/mcu)$" EXCLUDE)
install(DIRECTORY ${forwarding_root}/lcdsim DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES models/systemc/catch2_main.cpp DESTINATION ${CMAKE_INSTALL_DATADIR}/lcdsim)
install(FILES models/catalogue/systemc.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim)

if(TARGET lcdsim_lcdsim)
  install(TARGETS lcdsim_lcdsim EXPORT lcdsim-targets)
  install(EXPORT lcdsim-targets NAMESPACE lcdsim:: DESTINATION ${package_folder})
  install(FILES frontends/sources/capi/lcdsim.h frontends/sources/capi/lcdsim.hpp frontends/sources/capi/catch2.hpp
    frontends/sources/capi/attach.hpp frontends/sources/capi/monitor.hpp
    DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim)
  install(TARGETS lcdsim_vpi DESTINATION ${vpi_folder})
  install(FILES ${lcdsim_HDL_DIR}/lcdsim.v ${lcdsim_HDL_DIR}/lcdsim.vhd ${lcdsim_HDL_DIR}/lcdsim_cocotb.py
    DESTINATION ${hdl_folder})
endif()

if(TARGET lcdsim_pico)
  foreach(name pico esp_idf stm32_hal)
    install(TARGETS lcdsim_${name} EXPORT lcdsim-targets)
    install(FILES frontends/sources/ports/${name}/${name}.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim)
  endforeach()
  install(FILES frontends/sources/ports/board.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim)
  install(FILES frontends/sources/ports/esp_idf/drivers.h frontends/sources/ports/esp_idf/lcd.h
    frontends/sources/ports/esp_idf/system.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim/esp_idf)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/ports DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/lcdsim)
endif()

if(TARGET lcdsim_window)
  install(TARGETS lcdsim_window DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()

if(TARGET lcdsim_program)
  install(TARGETS lcdsim_program EXPORT lcdsim-targets)
  install(TARGETS lcdsim_preload DESTINATION ${CMAKE_INSTALL_LIBDIR})
  install(FILES ${PROJECT_BINARY_DIR}/tools/lcdsim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
  install(FILES tools/program/completion.bash
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME lcdsim)
endif()
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md CONTRIBUTING.md LICENSE NOTICE DESTINATION ${CMAKE_INSTALL_DOCDIR})

write_basic_package_version_file(lcdsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_package_config_file(tools/cmake/lcdsim-config.cmake.in lcdsim-config.cmake
  INSTALL_DESTINATION ${package_folder} PATH_VARS hdl_folder vpi_folder
  NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
install(FILES ${PROJECT_BINARY_DIR}/lcdsim-config.cmake tools/cmake/lcdsim-scenarios.cmake
  ${PROJECT_BINARY_DIR}/lcdsim-config-version.cmake DESTINATION ${package_folder})

# The .pc files find the prefix from their own place, so the tree can be moved.
file(RELATIVE_PATH pc_to_prefix /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
foreach(name lcdsim lcdsim-systemc ${more_packages})
  configure_file(tools/cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

set(CPACK_GENERATOR DEB)
if(NOT TARGET lcdsim_program)
  set(CPACK_PACKAGE_NAME liblcdsim)
  set(CPACK_DEBIAN_PACKAGE_CONFLICTS lcdsim)
endif()
set(CPACK_PACKAGE_CONTACT "The lcdsim maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS ${LCDSIM_LIBZIP_PACKAGE})
# Only the SystemC modules need these, to compile against.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libsystemc-dev, libfmt-dev, fonts-dejavu-core")
include(CPack)
