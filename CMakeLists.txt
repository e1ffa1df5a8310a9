cmake_minimum_required(VERSION 3.18)
project(pcctp VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Boat routes over uncertain lakes, and a test bench for their planners")

option(PCCTP_STRICT "Treat compiler warnings in the source as errors" OFF)
option(PCCTP_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(PCCTP_FUZZ "Build the fuzzers, with clang" OFF)
option(PCCTP_LIBRARY_ONLY "Build only libpcctp, which needs no MPI, GDAL or HDF5" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(Toolchain)
include(Dependencies)
include(Generated)

# Every C file under the given folders, so that a new file needs no edit here.
function(pcctp_sources result)
  list(TRANSFORM ARGN APPEND "/*.c" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# What can go on a boat: no GDAL, HDF5 or MPI.
pcctp_sources(core_sources src/base src/graph src/tours src/courses src/search src/planners src/evaluate src/json
              src/mission/executor src/api)
add_library(pcctp_core OBJECT ${core_sources})
target_include_directories(pcctp_core PUBLIC include src "${PCCTP_GENERATED}")
set(core_libraries PkgConfig::JANSSON ZLIB::ZLIB m ${CMAKE_DL_LIBS})
target_link_libraries(pcctp_core PUBLIC ${core_libraries})

add_library(pcctp SHARED)
target_link_libraries(pcctp PRIVATE pcctp_core)
target_include_directories(pcctp PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_options(pcctp PRIVATE $<$<NOT:$<BOOL:${PCCTP_SANITIZE}>>:LINKER:--no-undefined>)
set_target_properties(pcctp PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
pcctp_strict_warnings(pcctp_core)

include(InstallLibrary)
include(PythonPackage)
if(PCCTP_LIBRARY_ONLY)
  return()
endif()

# The command line, the settings, and the commands that need no more than the core. A topic's
# options.c is a table with no outside library, whatever the rest of its folder needs.
pcctp_sources(cli_sources pipeline/cli pipeline/settings)
file(GLOB_RECURSE option_sources CONFIGURE_DEPENDS src/*options.c)
list(REMOVE_ITEM option_sources ${core_sources})
list(APPEND cli_sources ${option_sources})
foreach(command check_bound serve settings solve)
  list(APPEND cli_sources "${PROJECT_SOURCE_DIR}/pipeline/commands/${command}.c")
endforeach()
add_library(pcctp_cli OBJECT ${cli_sources} "${PCCTP_GENERATED}/commit.c")
add_dependencies(pcctp_cli pcctp_commit)
target_include_directories(pcctp_cli PUBLIC .)
target_link_libraries(pcctp_cli PUBLIC pcctp_core PkgConfig::INIH)

# Everything else but main(). The full program and the unit tests share an archive of all three.
pcctp_sources(other_sources src pipeline)
list(REMOVE_ITEM other_sources ${core_sources} ${cli_sources}
     "${PROJECT_SOURCE_DIR}/pipeline/main.c" "${PROJECT_SOURCE_DIR}/pipeline/front.c")
add_library(pcctp_pipeline OBJECT ${other_sources} "${PCCTP_GENERATED}/resources.c")
target_link_libraries(pcctp_pipeline PUBLIC pcctp_cli GDAL::GDAL pcctp_hdf5 MPI::MPI_C
                      Threads::Threads)
add_library(pcctp_internal STATIC $<TARGET_OBJECTS:pcctp_core> $<TARGET_OBJECTS:pcctp_cli>)
target_link_libraries(pcctp_internal PUBLIC pcctp_pipeline)

add_executable(pcctp_full pipeline/main.c)
target_link_libraries(pcctp_full PRIVATE pcctp_internal)
set_target_properties(pcctp_full PROPERTIES OUTPUT_NAME pcctp RUNTIME_OUTPUT_DIRECTORY libexec/pcctp)

add_executable(pcctp_program pipeline/front.c)
add_dependencies(pcctp_program pcctp_full)
target_link_libraries(pcctp_program PRIVATE pcctp_cli pcctp_core)
set_target_properties(pcctp_program PROPERTIES OUTPUT_NAME pcctp)

pcctp_strict_warnings(pcctp_cli pcctp_pipeline pcctp_full pcctp_program)

include(Install)

option(PCCTP_TESTS "Build the tests" ${CMOCKA_FOUND})
if(PCCTP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
