# SPDX-License-Identifier: GPL-2.0-only
# A user's project from the time of the release, whose source is in RELEASE. It is built against
# the release and against today's library; against the latter, with the files in USES.

cmake_minimum_required(VERSION 3.21)
project(release-users LANGUAGES CXX)
find_package(orn 1.0 REQUIRED)

set(modules applications internet-apps flow-monitor config-store)
if(TARGET ns3::libcore)
  list(TRANSFORM modules PREPEND lib)
endif()
list(TRANSFORM modules PREPEND ns3::)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY bin)
file(GLOB scripts *.cc ${RELEASE}/examples/orn-*.cc ${RELEASE}/.ci/consumer/consumer.cc)
foreach(source ${scripts})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_options(${name} PRIVATE LINKER:--no-as-needed)
  target_link_libraries(${name} PRIVATE orn::orn ${modules})
endforeach()

if(USES)
  file(GLOB uses ${USES}/*.cc)
  add_library(uses OBJECT ${uses})
  target_link_libraries(uses PRIVATE orn::orn)
endif()
