# What cmake --install puts where, and the Debian package of the same files.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/curvale)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})

set(programs curvale_cli)
set(libraries curvale)
if(DealII_FOUND)
  list(APPEND programs curvale_flow_cli)
  list(APPEND libraries curvale_flow)
  # An export of its own, since only its users need deal.II's headers.
  set_property(TARGET curvale_dealii APPEND PROPERTY INSTALL_RPATH $ORIGIN)
  install(TARGETS curvale_dealii EXPORT curvale_bridge)
  install(EXPORT curvale_bridge NAMESPACE curvale:: FILE bridge.cmake DESTINATION ${package_folder})
  install(FILES cmake/FindDealII.cmake DESTINATION ${package_folder})
  install(DIRECTORY include/curvale/dealii DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/curvale)
endif()
set_property(TARGET ${programs} APPEND PROPERTY INSTALL_RPATH $ORIGIN/${bin_to_lib})
set_property(TARGET ${libraries} APPEND PROPERTY INSTALL_RPATH $ORIGIN)

install(TARGETS ${programs})
foreach(companion curvale_formats curvale_gmsh_guard curvale_trilinos curvale_vtk)
  if(TARGET ${companion})
    install(TARGETS ${companion} DESTINATION ${CMAKE_INSTALL_LIBDIR}/curvale)
  endif()
endforeach()
if(curvale_PYTHONPATH)
  include(cmake/InstallPython.cmake)
endif()
install(TARGETS ${libraries} EXPORT curvale)
install(EXPORT curvale NAMESPACE curvale:: FILE targets.cmake DESTINATION ${package_folder})
install(DIRECTORY include/curvale TYPE INCLUDE PATTERN dealii EXCLUDE)
install(DIRECTORY configs docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/curvale)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/curvale)

file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/curvale.pc.in curvale.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/curvale.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

write_basic_package_version_file(curvale-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/curvale-config.cmake ${PROJECT_BINARY_DIR}/curvale-config-version.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Curvale developers")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "Moves the boundaries of a high-order triangle or tetrahedron mesh, smooths it,
and repairs it by curved flips, collapses and splits. The package has the
program, the libraries with their headers, the Python package, the scenarios
and the manual.")
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS gmsh)
  if(curvale_PYTHONPATH)
    math(EXPR next "${Python3_VERSION_MINOR} + 1")
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
           ", python3 (>= 3.${Python3_VERSION_MINOR}), python3 (<< 3.${next}), python3-numpy")
    set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/debian/prerm)
  endif()
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "paraview, python3-paraview, libdeal.ii-dev, python3-meshio, python3-mpi4py")
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  include(CPack)
endif()
