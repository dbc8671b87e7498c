# A project of its own, to copy:  cmake -S examples -B build && cmake --build build
cmake_minimum_required(VERSION 3.25)
project(curvale_examples LANGUAGES CXX)

if(NOT TARGET curvale::curvale)
  find_package(curvale REQUIRED)
endif()

add_executable(example_swing swing.cpp)
target_link_libraries(example_swing PRIVATE curvale::curvale)

if(TARGET curvale::flow)
  add_executable(example_run_flow run_flow.cpp)
  target_link_libraries(example_run_flow PRIVATE curvale::flow)
endif()

if(TARGET curvale::dealii)
  add_executable(example_dye dye.cpp)
  target_link_libraries(example_dye PRIVATE curvale::dealii)
endif()
