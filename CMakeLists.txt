cmake_minimum_required(VERSION 3.25)
# VTK's package file needs C to be enabled.
project(curvale VERSION 0.1.0 LANGUAGES C CXX)

option(CURVALE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CURVALE_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(CURVALE_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -fno-math-errno
                    $<$<BOOL:${CURVALE_WERROR}>:-Werror>)
# GCC 12 loses track of the inline storage of strings, small vectors and R-tree nodes, and reports
# overruns inside those headers.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds;-Wno-stringop-overread;-Wno-restrict>")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(Boost 1.74 REQUIRED COMPONENTS filesystem)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(muparser REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(TrilinosML REQUIRED)
set(curvale_vtk_modules CommonCore CommonDataModel IOCore IOXML IOXMLParser)
find_package(VTK 9.1 REQUIRED COMPONENTS ${curvale_vtk_modules})
list(TRANSFORM curvale_vtk_modules PREPEND VTK::)
find_package(ZLIB REQUIRED)

add_subdirectory(src)
if(CURVALE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(CURVALE_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
