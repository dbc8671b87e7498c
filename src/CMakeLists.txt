# A module uses only those before it in this list; scripts/lint holds them to that.
set(modules core algebra element mesh quality geometry smooth field adapt motion driver io app)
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

add_library(curvale_main OBJECT cli/arguments.cpp cli/hand_over.cpp cli/main.cpp)
target_compile_definitions(curvale_main PRIVATE CURVALE_VERSION="${PROJECT_VERSION}")
target_link_libraries(curvale_main PUBLIC curvale_internal PRIVATE CLI11::CLI11)

add_executable(curvale_cli cli/without_solver.cpp)
set_target_properties(curvale_cli PROPERTIES OUTPUT_NAME curvale)
target_link_libraries(curvale_cli PRIVATE curvale_main curvale_progress)

add_custom_target(curvale_programs DEPENDS curvale_cli)

if(NOT DealII_FOUND)
  return()
endif()

# These two see only the public headers of the library; scripts/lint holds them to that.
add_library(curvale_dealii STATIC dealii/deal_mesh.cpp dealii/lagrange_dg.cpp)
add_library(curvale::dealii ALIAS curvale_dealii)
target_link_libraries(curvale_dealii PUBLIC curvale DealII::DealII)

file(GLOB sources CONFIGURE_DEPENDS flow/*.cpp)
add_library(curvale_flow STATIC ${sources})
add_library(curvale::flow ALIAS curvale_flow)
target_include_directories(curvale_flow PRIVATE .)
target_link_libraries(curvale_flow PUBLIC curvale PRIVATE curvale_dealii Eigen3::Eigen fmt::fmt)

add_executable(curvale_flow_cli cli/with_solver.cpp)
set_target_properties(curvale_flow_cli PROPERTIES OUTPUT_NAME curvale-flow)
target_link_libraries(curvale_flow_cli PRIVATE curvale_main curvale_progress curvale_flow)
add_dependencies(curvale_programs curvale_flow_cli)
