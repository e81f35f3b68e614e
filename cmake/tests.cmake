# SPDX-License-Identifier: GPL-2.0-only
# One CTest entry for each ns-3 suite and each test of the program.

# Tests share the cores, and a thread that spins would keep the one that it waits for from running.
set(orn_passive OMP_WAIT_POLICY=passive)

set(ORN_SUITES "" CACHE STRING "Build only these suites, such as orn-threads; empty for all")

# Links an executable as ns-3 links a script: with the modules that it names only by TypeId.
function(orn_link_script target)
  orn_configure(${target} -O0)
  if(NOT APPLE)
    target_link_options(${target} PRIVATE LINKER:--no-as-needed)
  endif()
  target_link_libraries(${target} PRIVATE orn ${orn_script_libraries})
endfunction()

add_executable(orn-test-runner test/orn-test-runner.cc)
orn_link_script(orn-test-runner)

# TestRunner finds its data below the first directory above itself that has VERSION and LICENSE.
target_compile_definitions(orn-test-runner PRIVATE NS_TEST_SOURCEDIR="test")
if(NOT CMAKE_CURRENT_BINARY_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  foreach(name VERSION LICENSE test)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}
         SYMBOLIC
    )
  endforeach()
endif()

foreach(source ${orn_tests})
  if(source MATCHES "^test/(.*)-test-suite\\.cc$")
    set(suite ${CMAKE_MATCH_1})
    if(ORN_SUITES AND NOT suite IN_LIST ORN_SUITES)
      continue()
    endif()
    add_test(NAME ${suite} COMMAND orn-test-runner --suite=${suite} --verbose)
    set_tests_properties(${suite} PROPERTIES LABELS suite ENVIRONMENT ${orn_passive})
    # The longest tests start first, so that none is left to run alone.
    if(suite MATCHES "^orn-(tcp|transport)$")
      set_tests_properties(${suite} PROPERTIES COST 1)
    endif()
  endif()
  target_sources(orn-test-runner PRIVATE ${source})
endforeach()

add_subdirectory(examples/external)

if(ORN_PROGRAM)
  set(orn_environment ORN=$<TARGET_FILE:orn-program> ORN_PLUGINS=$<TARGET_FILE_DIR:design-plugin>
                      ${orn_passive}
  )
  if(orn_have_mpi)
    add_executable(ranks-script test/mpi/ranks-script.cc)
    orn_link_script(ranks-script)
    list(APPEND orn_environment ORN_RANKS_SCRIPT=$<TARGET_FILE:ranks-script>)
  endif()
  file(GLOB orn_cli_tests CONFIGURE_DEPENDS test/cli/test_*.py)
  foreach(script ${orn_cli_tests})
    cmake_path(GET script STEM name)
    add_test(NAME ${name} COMMAND python3 -B ${script})
    set_tests_properties(${name} PROPERTIES LABELS program ENVIRONMENT "${orn_environment}")
  endforeach()
  set_tests_properties(test_settings PROPERTIES COST 2)
endif()
