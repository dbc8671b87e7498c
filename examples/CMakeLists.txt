# A project of its own, to copy:  cmake -S examples -B build && cmake --build build
cmake_minimum_required(VERSION 3.25)
project(curvale_examples LANGUAGES C CXX)

if(NOT TARGET curvale::curvale)
  find_package(curvale REQUIRED)
endif()

add_executable(example_swing swing.cpp)
target_link_libraries(example_swing PRIVATE curvale::curvale)

add_executable(example_rotor_c rotor.c)
target_link_libraries(example_rotor_c PRIVATE curvale::curvale)

# Curvale's own build has flags that are not for Fortran.
if(NOT CMAKE_PROJECT_NAME STREQUAL curvale)
  include(CheckLanguage)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
    add_executable(example_rotor_fortran rotor.f90 ${curvale_FORTRAN_MODULE})
    target_link_libraries(example_rotor_fortran PRIVATE curvale::curvale)
  endif()
endif()

if(TARGET curvale::flow)
  add_executable(example_run_flow run_flow.cpp)
  target_link_libraries(example_run_flow PRIVATE curvale::flow)
endif()

if(TARGET curvale::dealii)
  add_executable(example_dye dye.cpp)
  target_link_libraries(example_dye PRIVATE curvale::dealii)
endif()
