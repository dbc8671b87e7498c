# Defines DealII::DealII, the optimised library. deal.II's own macros would put its compiler flags,
# and C++17 among them, on every target that uses it.
find_package(deal.II 9.4 QUIET CONFIG)
if(deal.II_FOUND)
  include(${DEAL_II_TARGET_CONFIG})
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(DealII REQUIRED_VARS DEAL_II_TARGET_RELEASE deal.II_FOUND)

if(DealII_FOUND AND NOT TARGET DealII::DealII)
  add_library(DealII::DealII INTERFACE IMPORTED)
  target_include_directories(DealII::DealII INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(DealII::DealII INTERFACE ${DEAL_II_USER_DEFINITIONS} OMPI_SKIP_MPICXX)
  target_link_libraries(DealII::DealII INTERFACE ${DEAL_II_TARGET_RELEASE})
endif()
