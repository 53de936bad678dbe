# Each test_*.c is a program. The other C files here are helpers that they share.
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

file(GLOB tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.c)
add_module(unit_support USES bms cli web PkgConfig::cmocka EXCLUDE ${tests})
target_compile_definitions(unit_support PUBLIC TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")

foreach(source ${tests})
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE unit_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_test(NAME ${name} COMMAND ${name})
endforeach()
