# SPDX-License-Identifier: GPL-2.0-only
# `cmake --install` and the Debian package.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# An ns-3 outside the system's directories is still found after installation.
set_target_properties(orn PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS orn EXPORT orn-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES ${orn_headers} ${orn_include_dir}/ns3/orn-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3
)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

set(orn_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/orn)
configure_file(cmake/orn-config.cmake.in orn-config.cmake @ONLY)
write_basic_package_version_file(orn-config-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/plugin.cmake orn-plugin.cmake COPYONLY)
# With this, find_package(orn) also works on the build directory of a checkout.
export(EXPORT orn-targets NAMESPACE orn:: FILE orn-targets.cmake)
install(EXPORT orn-targets NAMESPACE orn:: DESTINATION ${orn_package_dir})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/orn-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/orn-config-version.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/orn-plugin.cmake
        DESTINATION ${orn_package_dir}
)

if(ORN_PROGRAM)
  file(RELATIVE_PATH orn_bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(
    orn-program PROPERTIES INSTALL_RPATH "$ORIGIN/${orn_bin_to_lib}" INSTALL_RPATH_USE_LINK_PATH ON
  )
  install(TARGETS orn-program)

  add_custom_command(
    OUTPUT orn.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:orn-program> -DOUTPUT=orn.1
            -P ${CMAKE_CURRENT_LIST_DIR}/man-page.cmake
    DEPENDS orn-program cmake/man-page.cmake doc/orn.1.in
    VERBATIM
  )
  add_custom_target(orn-man-page ALL DEPENDS orn.1)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/orn.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES utils/completion.bash
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME orn
  )
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The orn developers")
  set(CPACK_PACKAGE_DESCRIPTION
      "The library, its headers and a program that simulates, certifies and designs\n"
      "networks whose circuit switches follow a fixed, periodic schedule."
  )
  string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  # The last four are not used here, but find_package(ns3) fails without them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "libns3-dev, libboost-dev, libgsl-dev, ns3, libsqlite3-dev, libxml2-dev, libpython3-dev"
  )
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
  include(CPack)
endif()
