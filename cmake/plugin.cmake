# SPDX-License-Identifier: GPL-2.0-only

# orn_add_plugin(NAME SOURCE...) builds NAME.so, which `orn --plugin=NAME.so` loads.
function(orn_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX "" SUFFIX .so)
  # A policy is called in the simulator's inner loops, so it is optimized if no build type is set.
  target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O2>)
  # Otherwise two plug-ins would share the static variables of classes that have the same name.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  if(TARGET orn::orn)
    target_link_libraries(${name} PRIVATE orn::orn)
  else()
    # In an ns-3 tree.
    target_link_libraries(${name} PRIVATE ${liborn})
  endif()
endfunction()
