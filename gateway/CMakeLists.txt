foreach(folder config port engine rules runtime bridge oneshot scan setup cli)
  add_subdirectory(${folder})
endforeach()

add_executable(display2mqtt main.c)
target_link_libraries(display2mqtt PRIVATE cli)
install(TARGETS display2mqtt)
