add_executable(config_reference config_reference.cpp)
target_link_libraries(config_reference PRIVATE curvale_internal)

set(page ${PROJECT_SOURCE_DIR}/docs/config.md)
add_custom_target(docs COMMAND config_reference write ${page})
add_test(NAME Docs.TheConfigReferenceIsCurrent COMMAND config_reference check ${page})
