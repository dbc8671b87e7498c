# Finds what the Python package needs, and sets curvale_PYTHONPATH if that is there.
unset(curvale_PYTHONPATH CACHE)
# The system's packages, NumPy among them, are for its own Python, which need not be first on the path.
if(NOT Python3_EXECUTABLE AND NOT DEFINED ENV{VIRTUAL_ENV} AND NOT DEFINED ENV{CONDA_PREFIX}
   AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
if(NOT CURVALE_PYTHON)
  return()
endif()
find_package(Python3 3.11 QUIET COMPONENTS Interpreter Development.Module)
set(PYBIND11_NOPYTHON ON)
find_package(pybind11 2.10 QUIET CONFIG)

if(Python3_FOUND AND pybind11_FOUND)
  set(curvale_PYTHONPATH ${PROJECT_BINARY_DIR}/python CACHE INTERNAL "Where the package is built")
else()
  message(WARNING "pybind11 2.10 or the headers of Python 3.11 were not found, so the Python package is left out.")
endif()
