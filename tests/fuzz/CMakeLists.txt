# Each fuzz_NAME.c is a libFuzzer program, with its seeds in corpus/NAME/. The other C files here
# are helpers that they share.
file(GLOB targets CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" fuzz_*.c)
add_module(fuzz_support USES bms cli EXCLUDE ${targets})
add_custom_target(fuzzers)

foreach(source ${targets})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzz_support)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(fuzzers ${name})
endforeach()
