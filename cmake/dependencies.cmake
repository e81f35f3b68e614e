# SPDX-License-Identifier: GPL-2.0-only
# What both kinds of build share: the optional dependencies and the files that are not listed.

option(ORN_UNITY "Compile several files at a time, which is several times quicker" ON)
option(ORN_WERROR "Treat warnings in orn as errors" OFF)
option(ORN_GLPK "Use GLPK, if it is found" ON)
option(ORN_JSON "Use nlohmann-json, if it is found" ON)
option(ORN_OPENMP "Use OpenMP, if the compiler has it" ON)

set(orn_have_glpk OFF)
if(ORN_GLPK)
  find_path(GLPK_INCLUDE_DIR glpk.h)
  find_library(GLPK_LIBRARY glpk)
  if(GLPK_INCLUDE_DIR AND GLPK_LIBRARY)
    set(orn_have_glpk ON)
  endif()
endif()
if(NOT orn_have_glpk)
  message(STATUS "orn: without GLPK, whatever needs a linear program is refused")
endif()

# Headers alone, which one file includes.
if(ORN_JSON)
  find_path(NLOHMANN_JSON_INCLUDE_DIR nlohmann/ordered_map.hpp)
endif()
if(ORN_JSON AND NLOHMANN_JSON_INCLUDE_DIR)
  include_directories(SYSTEM ${NLOHMANN_JSON_INCLUDE_DIR})
  set_property(SOURCE model/results/orn-fields-json.cc PROPERTY COMPILE_DEFINITIONS ORN_HAVE_JSON)
else()
  message(STATUS "orn: without nlohmann-json 3.9, files of results and --json are refused")
endif()

set(orn_have_openmp OFF)
if(ORN_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
  set(orn_have_openmp ${OpenMP_CXX_FOUND})
endif()
if(NOT orn_have_openmp)
  message(STATUS "orn: without OpenMP, a fabric runs on one thread")
endif()

if(NOT orn_have_mpi)
  message(STATUS "orn: this ns-3 has no MPI, so a fabric runs on one rank")
endif()

find_program(GNUPLOT_EXECUTABLE gnuplot)
if(NOT GNUPLOT_EXECUTABLE)
  message(STATUS "orn: until gnuplot is installed, no plots are drawn")
endif()

file(STRINGS VERSION orn_version)
set(orn_versions ORN_VERSION="${orn_version}" ORN_NS3_VERSION="${orn_ns3_version}")
set_property(SOURCE model/results/orn-summary.cc PROPERTY COMPILE_DEFINITIONS ${orn_versions})

file(GLOB_RECURSE orn_program_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/utils/*.cc)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS VERSION)
