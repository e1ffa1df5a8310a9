find_package(PkgConfig REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
if(PCCTP_LIBRARY_ONLY)
  return()
endif()

find_package(Threads REQUIRED)
find_package(GDAL 3.0 REQUIRED)
find_package(MPI REQUIRED COMPONENTS C)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(CMOCKA QUIET cmocka)

# FindHDF5 names its targets differently from one CMake release to the next.
find_package(HDF5 1.10.6 REQUIRED COMPONENTS C)
add_library(pcctp_hdf5 INTERFACE)
target_include_directories(pcctp_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(pcctp_hdf5 INTERFACE ${HDF5_C_LIBRARIES})

# Debian's inih takes its line limit at run time; other builds fix it.
include(CheckSymbolExists)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::INIH)
check_symbol_exists(ini_max_line ini.h PCCTP_INIH_TUNABLE)
unset(CMAKE_REQUIRED_LIBRARIES)
