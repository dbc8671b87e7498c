find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_executable(curvale_tests ${sources})
target_include_directories(curvale_tests PRIVATE .)
target_compile_options(curvale_tests PRIVATE -O1)
target_link_libraries(curvale_tests PRIVATE curvale_progress GTest::gmock GTest::gtest_main
                                            VTK::CommonCore VTK::CommonDataModel VTK::IOXML)
add_dependencies(curvale_tests curvale_cli)
gtest_discover_tests(curvale_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} DISCOVERY_TIMEOUT 60
                     PROPERTIES TIMEOUT 600)
