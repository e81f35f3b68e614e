# SPDX-License-Identifier: GPL-2.0-only
# A project of your own. Each *-plugin.cc becomes a plug-in, and every other .cc a script.
#
#   cmake -S . -B build                                     # orn is installed
#   cmake -S . -B build -Dorn_DIR=CHECKOUT/build/release    # orn is built in a checkout
#   cmake --build build

cmake_minimum_required(VERSION 3.21)
project(orn-external LANGUAGES CXX)
if(NOT TARGET orn::orn)
  find_package(orn REQUIRED)
endif()
enable_testing()

file(GLOB sources CONFIGURE_DEPENDS *.cc)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  if(name MATCHES "-plugin$")
    orn_add_plugin(${name} ${source})
  else()
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE orn::orn)
    add_test(NAME external-${name} COMMAND ${name})
  endif()
endforeach()
