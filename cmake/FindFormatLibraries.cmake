# Finds CGNS, Exodus II, netCDF, libxml2 and the serial HDF5, and makes of them the target Formats::libraries.
# CMake's own search for HDF5 would give the parallel one that VTK has found.
find_path(CGNS_INCLUDE_DIR cgnslib.h)
find_library(CGNS_LIBRARY cgns)
find_path(EXODUS_INCLUDE_DIR exodusII.h)
find_library(EXODUS_LIBRARY NAMES exoIIv2c exodus)
find_path(NETCDF_INCLUDE_DIR netcdf.h)
find_library(NETCDF_LIBRARY netcdf)
find_package(LibXml2 QUIET)
find_path(SERIAL_HDF5_INCLUDE_DIR hdf5.h PATH_SUFFIXES hdf5/serial)
find_library(SERIAL_HDF5_LIBRARY NAMES hdf5_serial hdf5)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(FormatLibraries REQUIRED_VARS CGNS_LIBRARY CGNS_INCLUDE_DIR EXODUS_LIBRARY
                                  EXODUS_INCLUDE_DIR NETCDF_LIBRARY NETCDF_INCLUDE_DIR LibXml2_FOUND
                                  SERIAL_HDF5_LIBRARY SERIAL_HDF5_INCLUDE_DIR)

if(FormatLibraries_FOUND AND NOT TARGET Formats::libraries)
  add_library(Formats::libraries INTERFACE IMPORTED)
  target_include_directories(Formats::libraries INTERFACE ${CGNS_INCLUDE_DIR} ${EXODUS_INCLUDE_DIR}
                                                          ${NETCDF_INCLUDE_DIR} ${SERIAL_HDF5_INCLUDE_DIR})
  target_link_libraries(Formats::libraries INTERFACE ${SERIAL_HDF5_LIBRARY} ${CGNS_LIBRARY} ${EXODUS_LIBRARY}
                                                     ${NETCDF_LIBRARY} LibXml2::LibXml2)
endif()
