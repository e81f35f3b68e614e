# SPDX-License-Identifier: GPL-2.0-only
# Builds orn as contrib/orn in an ns-3 tree, or alone against an installed ns-3.

file(GLOB_RECURSE orn_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} model/*.cc
     helper/*.cc
)
file(GLOB orn_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test/*-test-suite.cc)
file(STRINGS cmake/public-headers.txt orn_headers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/public-headers.txt)
include(cmake/plugin.cmake)

if(COMMAND build_lib)
  # ns-3 learns what a module needs by searching this file for such names.
  set(orn_libraries
      ${libcore}
      ${libnetwork}
      ${libinternet}
      ${libtraffic-control}
      ${libpoint-to-point}
      ${libstats}
  )
  set(orn_script_libraries
      ${libapplications}
      ${libinternet-apps}
      ${libflow-monitor}
      ${libconfig-store}
  )
  include(cmake/in-tree.cmake)
else()
  cmake_minimum_required(VERSION 3.21)
  file(STRINGS VERSION orn_version)
  project(
    orn
    VERSION ${orn_version}
    DESCRIPTION "Oblivious reconfigurable networks for ns-3"
    LANGUAGES CXX
  )
  include(cmake/standalone.cmake)
endif()
