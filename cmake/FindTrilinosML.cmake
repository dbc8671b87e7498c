# Defines Trilinos::ML. Trilinos's own package file names every one of its libraries, though Debian
# installs only those that ML needs.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
find_path(TrilinosML_INCLUDE_DIR ml_MultiLevelPreconditioner.h PATH_SUFFIXES trilinos)
set(trilinos_variables "")
set(trilinos_libraries "")
foreach(part ml epetra epetraext teuchosparameterlist teuchoscore)
  find_library(TrilinosML_${part}_LIBRARY NAMES trilinos_${part} ${part})
  list(APPEND trilinos_variables TrilinosML_${part}_LIBRARY)
  list(APPEND trilinos_libraries ${TrilinosML_${part}_LIBRARY})
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(
  TrilinosML REQUIRED_VARS TrilinosML_INCLUDE_DIR ${trilinos_variables} MPI_CXX_FOUND)

if(TrilinosML_FOUND AND NOT TARGET Trilinos::ML)
  add_library(Trilinos::ML INTERFACE IMPORTED)
  target_include_directories(Trilinos::ML INTERFACE ${TrilinosML_INCLUDE_DIR})
  target_link_libraries(Trilinos::ML INTERFACE ${trilinos_libraries} MPI::MPI_CXX)
endif()
