find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

function(compile_as_tests target)
  compile_by_folder(${target})
  target_include_directories(${target} PRIVATE .)
  target_compile_options(${target} PRIVATE -O1)
  target_link_libraries(${target} PUBLIC curvale_internal GTest::gmock VTK::CommonCore VTK::CommonDataModel VTK::IOXML)
endfunction()

# Open MPI leaks, and both ranks and multigrid start it.
set(no_leak_check ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)

# Each of its tests is a process of its own. More arguments go to gtest_discover_tests.
function(register_tests program)
  target_link_libraries(${program} PRIVATE GTest::gtest_main)
  gtest_discover_tests(${program} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} DISCOVERY_TIMEOUT 60
                       DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 600 ${ARGN})
endfunction()

function(add_test_program name)
  add_executable(${name} ${ARGN})
  compile_as_tests(${name})
  register_tests(${name})
endfunction()

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(curvale_test_support STATIC ${sources})
compile_as_tests(curvale_test_support)

# The library's own tests are compiled once, and run both with the sanitisers and without.
file(GLOB sources CONFIGURE_DEPENDS */*/*.cpp properties/*.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(app|solvers)/")
add_library(curvale_library_tests OBJECT ${sources})
compile_as_tests(curvale_library_tests)
target_link_libraries(curvale_library_tests PUBLIC curvale_test_support nlohmann_json::nlohmann_json
                                                   rapidcheck ZLIB::ZLIB)

file(GLOB sources CONFIGURE_DEPENDS app/*/*.cpp solvers/flow/*.cpp)
if(NOT DealII_FOUND)
  list(FILTER sources EXCLUDE REGEX /tests/solvers/flow/)
endif()
add_test_program(curvale_tests ${sources})
target_link_libraries(curvale_tests PRIVATE curvale_library_tests curvale_progress)
add_dependencies(curvale_tests curvale_programs)

# The sanitised objects come first, since the linker keeps the first copy of an inline function.
add_executable(curvale_sanitised_tests)
target_link_libraries(curvale_sanitised_tests PRIVATE curvale_sanitised curvale_library_tests)
add_dependencies(curvale_sanitised_tests curvale_programs)
# These long runs, most of them in 3D, would double the time. The properties reach the same code.
string(JOIN : too_slow Boundaries/1.* Driver/1.* Gaps/1.* SlidingWalls/1.* UnderMetric/1.* *Layer.*/3D_* */3D_3_3
       Contact.LetsAZoneTurn* GapCells.* LargeMesh.* ShortAdvances.* Threads.*Multigrid TurningBlock.*)
register_tests(curvale_sanitised_tests ${no_leak_check} TEST_PREFIX Sanitised. TEST_FILTER -${too_slow})

# Apart, since every test is a process of its own, and deal.II is slow to load.
if(DealII_FOUND)
  add_test_program(curvale_dealii_tests solvers/dealii/deal_mesh_test.cpp solvers/dealii/wall_faces_test.cpp)
  target_link_libraries(curvale_dealii_tests PRIVATE curvale_test_support curvale::dealii curvale::flow)
endif()

# Apart, since all ranks run each of its tests together.
file(GLOB sources CONFIGURE_DEPENDS ranks/*.cpp)
add_executable(curvale_ranks_tests ${sources} properties/scenarios.cpp)
compile_as_tests(curvale_ranks_tests)
target_link_libraries(curvale_ranks_tests PRIVATE curvale_sanitised curvale_test_support rapidcheck MPI::MPI_CXX)
foreach(suite AnyMigration Messages NodeAttributes Parts SharedLaplacian SharedMesh)
  add_test(NAME ThreeRanks.${suite} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND ${PROJECT_BINARY_DIR}/on_ranks 3 $<TARGET_FILE:curvale_ranks_tests> --gtest_filter=${suite}.*)
  set_tests_properties(ThreeRanks.${suite} PROPERTIES TIMEOUT 600 PROCESSORS 2 ${no_leak_check})
endforeach()

# Apart, since it links the formats' own libraries.
add_test_program(curvale_makers_tests makers/cgns_test.cpp makers/exodus_test.cpp makers/makers_test.cpp)
target_link_libraries(curvale_makers_tests PRIVATE curvale_test_support Formats::libraries)
add_dependencies(curvale_makers_tests curvale_formats)

add_test(NAME Install.ExportsOnlyThePublicSymbols
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/exports_test.sh ${PROJECT_SOURCE_DIR}/include
                 $<TARGET_FILE:curvale>
                 $<$<BOOL:${DealII_FOUND}>:$<TARGET_FILE:curvale_dealii>$<SEMICOLON>$<TARGET_FILE:curvale_flow>>
         COMMAND_EXPAND_LISTS)

# This builds and runs the examples too.
if(CURVALE_INSTALL)
  add_test(NAME Install.RunsElsewhereAndServesAnotherProject
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/install_test.sh ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR})
  add_test(NAME Install.NamesThePartThatARunLacks
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/parts_test.sh ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR})
endif()

if(curvale_PYTHONPATH)
  add_subdirectory(api/python)
  # Each of the single seeds has found a fault of its own kind.
  set(seeds 17-48 398 1160 1219 1278 1322 1372 1908 1977 2006 2094 2513 5778 6831 7103 8024 8141 10138 10760 10891 13838 14026 15313)
  add_test(NAME Generated.CasesKeepEveryPromise
           COMMAND ${CMAKE_COMMAND} -E env PYTHONDONTWRITEBYTECODE=1 ${Python3_EXECUTABLE}
                   ${CMAKE_CURRENT_SOURCE_DIR}/generated ${seeds} --build ${PROJECT_BINARY_DIR} --jobs 2 --no-shrinking)
  set_tests_properties(Generated.CasesKeepEveryPromise PROPERTIES TIMEOUT 900 PROCESSORS 2)
endif()

# The plug-in that reads VTK's arrays is compiled again here, with the sanitisers.
add_test_program(curvale_mutation_tests mutation/mutation_test.cpp ${PROJECT_SOURCE_DIR}/src/plugins/vtk/vtu_arrays.cpp)
target_compile_options(curvale_mutation_tests PRIVATE $<TARGET_PROPERTY:curvale_sanitised,COMPILE_OPTIONS>)
target_link_libraries(curvale_mutation_tests PRIVATE curvale_sanitised VTK::IOCore VTK::IOXMLParser ZLIB::ZLIB)
# The test has its own vtk_library, and the first definition counts.
target_link_options(curvale_mutation_tests PRIVATE LINKER:--allow-multiple-definition)
add_dependencies(curvale_mutation_tests curvale_formats)
