# SPDX-License-Identifier: GPL-2.0-only
# The build against an installed ns-3: alone, or as part of a user's project.

option(ORN_PROGRAM "Build the orn program" ${PROJECT_IS_TOP_LEVEL})
option(ORN_TESTS "Build the tests and the examples" ${PROJECT_IS_TOP_LEVEL})
option(ORN_INSTALL "Install orn" ${PROJECT_IS_TOP_LEVEL})
set(ORN_OPTIMIZATION -O2 CACHE STRING "Optimization of the library if no build type is set")
set(ORN_UNITY_SIZE "" CACHE STRING "Files that are compiled together; empty for a directory's")

find_package(ns3 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(GSL REQUIRED)

set(orn_ns3 ns3::)
if(TARGET ns3::libcore)
  set(orn_ns3 ns3::lib)
endif()
set(orn_libraries core network internet traffic-control point-to-point stats)
set(orn_script_libraries applications internet-apps flow-monitor config-store)
list(TRANSFORM orn_libraries PREPEND ${orn_ns3})
list(TRANSFORM orn_script_libraries PREPEND ${orn_ns3})

set(orn_ns3_version ${ns3_VERSION})
set(orn_have_mpi OFF)
if(TARGET ${orn_ns3}mpi)
  set(orn_have_mpi ON)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

# The language that ns-3's headers are written in.
set(orn_standard 17)
if(ns3_VERSION VERSION_GREATER_EQUAL 3.46)
  set(orn_standard 23)
elseif(ns3_VERSION VERSION_GREATER_EQUAL 3.41)
  set(orn_standard 20)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

# Gives a target the project's settings. The level of optimization holds if no build type is set.
function(orn_configure target level)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<CONFIG:>:${level}>)
  target_compile_options(${target} PRIVATE $<$<BOOL:${ORN_WERROR}>:-Werror>)
  target_compile_definitions(${target} PRIVATE $<$<CONFIG:>:NDEBUG>)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${ORN_UNITY} UNITY_BUILD_BATCH_SIZE 6)
  if(ORN_UNITY_SIZE)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE ${ORN_UNITY_SIZE})
  endif()
endfunction()

# Compiles each directory of a target as one unit, within which the engine's loops are inlined.
function(orn_group_by_directory target)
  if(ORN_UNITY_SIZE)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH directory)
    cmake_path(GET directory FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# As in an ns-3 tree, ns3/NAME.h forwards to the public header and ns3/orn-module.h has them all.
set(orn_include_dir ${CMAKE_CURRENT_BINARY_DIR}/include)
file(GLOB orn_stale_headers ${orn_include_dir}/ns3/*.h)
set(orn_includes "")
foreach(header ${orn_headers})
  cmake_path(GET header FILENAME name)
  file(CONFIGURE OUTPUT ${orn_include_dir}/ns3/${name}
       CONTENT "#include \"@CMAKE_CURRENT_SOURCE_DIR@/@header@\"\n" @ONLY
  )
  string(APPEND orn_includes "#include \"ns3/${name}\"\n")
  list(REMOVE_ITEM orn_stale_headers ${orn_include_dir}/ns3/${name})
endforeach()
file(CONFIGURE OUTPUT ${orn_include_dir}/ns3/orn-module.h CONTENT "${orn_includes}")
list(REMOVE_ITEM orn_stale_headers ${orn_include_dir}/ns3/orn-module.h)
if(orn_stale_headers)
  file(REMOVE ${orn_stale_headers})
endif()

# Shared, because a static library would lose the classes that are only ever named by TypeId.
add_library(orn SHARED ${orn_sources})
add_library(orn::orn ALIAS orn)
orn_configure(orn ${ORN_OPTIMIZATION})
orn_group_by_directory(orn)
set_target_properties(
  orn PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                 VISIBILITY_INLINES_HIDDEN ON
)
target_compile_features(orn PUBLIC cxx_std_${orn_standard})
target_compile_options(orn PRIVATE -fno-semantic-interposition)
target_include_directories(orn PUBLIC $<BUILD_INTERFACE:${orn_include_dir}>)
target_link_libraries(orn PUBLIC ${orn_libraries} Boost::boost GSL::gsl PRIVATE ${orn_zlib})
if(orn_have_glpk)
  target_compile_definitions(orn PUBLIC ORN_HAVE_GLPK)
  target_include_directories(orn SYSTEM PRIVATE ${GLPK_INCLUDE_DIR})
  target_link_libraries(orn PRIVATE ${GLPK_LIBRARY})
endif()
if(orn_have_openmp)
  # The tests include private headers, which must mean the same to them.
  target_link_libraries(orn PUBLIC $<BUILD_INTERFACE:OpenMP::OpenMP_CXX>)
endif()
if(orn_have_mpi)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  target_compile_definitions(orn PUBLIC NS3_MPI)
  target_link_libraries(orn PUBLIC ${orn_ns3}mpi MPI::MPI_CXX)
endif()

if(ORN_PROGRAM)
  add_executable(orn-program ${orn_program_sources})
  orn_configure(orn-program -O1)
  orn_group_by_directory(orn-program)
  # The yardstick of the engine is optimized as the engine is.
  set_source_files_properties(
    utils/bench/bench-bare-loop.cc PROPERTIES COMPILE_OPTIONS $<$<CONFIG:>:${ORN_OPTIMIZATION}>
  )
  set_target_properties(orn-program PROPERTIES OUTPUT_NAME orn)
  target_compile_definitions(orn-program PRIVATE ${orn_versions})
  target_link_libraries(orn-program PRIVATE orn ${CMAKE_DL_LIBS})
endif()

if(ORN_TESTS)
  enable_testing()
  include(${CMAKE_CURRENT_LIST_DIR}/tests.cmake)
  add_subdirectory(examples)
endif()
if(ORN_INSTALL)
  include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
endif()
