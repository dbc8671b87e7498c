# A module uses only those before it in this list; scripts/lint holds them to that.
set(modules core algebra element mesh quality geometry smooth adapt motion driver io app)
list(TRANSFORM modules APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})

add_library(curvale STATIC ${sources})
add_library(curvale::curvale ALIAS curvale)
target_compile_features(curvale PUBLIC cxx_std_20)
target_include_directories(curvale PUBLIC ${PROJECT_SOURCE_DIR}/include PRIVATE .)
target_compile_definitions(curvale PRIVATE BOOST_ALLOW_DEPRECATED_HEADERS)
target_link_libraries(
  curvale
  PRIVATE Boost::filesystem Eigen3::Eigen fmt::fmt hwy::hwy muparser::muparser TBB::tbb
          tomlplusplus::tomlplusplus Trilinos::ML ${curvale_vtk_modules} ZLIB::ZLIB)

# For the program, the tests and the benchmarks, which see the private headers too.
add_library(curvale_internal INTERFACE)
target_include_directories(curvale_internal INTERFACE .)
target_link_libraries(curvale_internal INTERFACE curvale Boost::headers fmt::fmt)

add_library(curvale_progress OBJECT cli/progress.cpp)
target_link_libraries(curvale_progress PUBLIC curvale_internal)

add_executable(curvale_cli cli/arguments.cpp cli/main.cpp)
set_target_properties(curvale_cli PROPERTIES OUTPUT_NAME curvale)
target_compile_definitions(curvale_cli PRIVATE CURVALE_VERSION="${PROJECT_VERSION}")
target_link_libraries(curvale_cli PRIVATE curvale_progress CLI11::CLI11)
