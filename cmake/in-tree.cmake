# SPDX-License-Identifier: GPL-2.0-only
# The build as contrib/orn. The tree's profile decides on optimization, asserts and logging.

find_package(Boost 1.74 QUIET)
find_package(GSL QUIET)
if(NOT Boost_FOUND OR NOT GSL_FOUND)
  message(FATAL_ERROR "contrib/orn needs GSL and the headers of Boost 1.74 or later "
                      "(Debian: libgsl-dev libboost-dev)"
  )
endif()
set(orn_have_mpi ${ENABLE_MPI})
set(orn_ns3_version ${NS3_VER})
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)

# Settings go on the directory, because the names of build_lib's targets vary among releases.
if(ORN_WERROR)
  add_compile_options(-Werror)
endif()
set(CMAKE_UNITY_BUILD ${ORN_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
include_directories(SYSTEM ${Boost_INCLUDE_DIRS} ${GSL_INCLUDE_DIRS})
list(APPEND orn_libraries ${GSL_LIBRARIES} ${orn_zlib})
if(orn_have_glpk)
  add_compile_definitions(ORN_HAVE_GLPK)
  include_directories(SYSTEM ${GLPK_INCLUDE_DIR})
  list(APPEND orn_libraries ${GLPK_LIBRARY})
endif()
if(orn_have_openmp)
  separate_arguments(orn_openmp_flags NATIVE_COMMAND "${OpenMP_CXX_FLAGS}")
  add_compile_options(${orn_openmp_flags})
  list(APPEND orn_libraries ${OpenMP_CXX_LIBRARIES})
endif()
if(orn_have_mpi)
  include_directories(SYSTEM ${MPI_CXX_INCLUDE_DIRS})
  list(APPEND orn_libraries ${libmpi} ${MPI_CXX_LIBRARIES})
endif()

# ns-3's precompiled header was made without these settings.
build_lib(
  LIBNAME orn
  IGNORE_PCH
  SOURCE_FILES ${orn_sources}
  HEADER_FILES ${orn_headers}
  LIBRARIES_TO_LINK ${orn_libraries}
  TEST_SOURCES ${orn_tests}
)
if(TARGET ${liborn}-test)
  target_link_libraries(${liborn}-test ${LIB_AS_NEEDED_PRE} ${orn_script_libraries})
endif()

# ns-3.36 cannot build a module's own program.
if(COMMAND build_exec)
  build_exec(
    EXECNAME orn-program
    IGNORE_PCH
    SOURCE_FILES ${orn_program_sources}
    LIBRARIES_TO_LINK ${liborn} ${orn_libraries} ${CMAKE_DL_LIBS}
    EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/orn/utils/
  )
  target_compile_definitions(orn-program PRIVATE ${orn_versions})
endif()
