add_executable(example_dye dye.cpp)
target_link_libraries(example_dye PRIVATE curvale::dealii)

if(CURVALE_TESTS)
  add_test(NAME Examples.DyeIsKept COMMAND example_dye ${PROJECT_SOURCE_DIR}/configs/circle_in_channel.geo)
endif()
