pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Unit tests: each unit/TOPIC/test_NAME.c is a cmocka program, the test "unit.TOPIC.NAME".
pcctp_sources(support_sources support)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC pcctp_internal PkgConfig::CMOCKA)

file(GLOB unit_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" unit/*/test_*.c)
foreach(source IN LISTS unit_tests)
  string(REGEX REPLACE "unit/(.*)/test_(.*)\\.c" "unit.\\1.\\2" name "${source}")
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 600 SKIP_RETURN_CODE 77)
endforeach()

# The executor promises to allocate nothing on the way, so its test counts.
target_link_options(unit.mission.executor PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=pages_allocate)

# The full program with a solver that can be made to fail its own check, for cli.self_checks.
add_executable(pcctp_faulty "${PROJECT_SOURCE_DIR}/pipeline/main.c" cli/faulty_solver.c)
target_link_libraries(pcctp_faulty PRIVATE pcctp_internal)
target_link_options(pcctp_faulty PRIVATE LINKER:--wrap=policy_certify)

# The store must also compile against what other versions of HDF5 declare.
file(GLOB store_sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/store/*.c")
foreach(version 1_12_0 2_0_0)
  add_library(hdf5_${version} OBJECT ${store_sources})
  target_link_libraries(hdf5_${version} PRIVATE pcctp_pipeline)
  target_compile_definitions(hdf5_${version} PRIVATE AS_HDF5_${version})
  target_compile_options(hdf5_${version} PRIVATE -O0 -Werror=implicit-function-declaration
                         -include "${CMAKE_CURRENT_SOURCE_DIR}/support/other_hdf5.h")
  set_target_properties(hdf5_${version} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endforeach()

# The first python3 on PATH is often one that cannot see the system's packages.
set(modules "build.env, ensurepip, h5py, mpi4py, networkx, osgeo, pandas, setuptools, wheel, pip")
if(NOT PCCTP_PYTHON)
  foreach(candidate python3 /usr/bin/python3)
    execute_process(COMMAND ${candidate} -c "import ${modules}"
                    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
    if(NOT failed)
      set(PCCTP_PYTHON ${candidate} CACHE STRING "Python with the modules that tests need")
      break()
    endif()
  endforeach()
endif()
if(NOT PCCTP_PYTHON)
  message(WARNING "The tests need a Python that can import ${modules}")
  set(PCCTP_PYTHON python3)
endif()

# Command-line tests: each cli/test_NAME.py is the test "cli.NAME".
file(GLOB cli_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" cli/test_*.py)
foreach(source IN LISTS cli_tests)
  string(REGEX REPLACE "cli/test_(.*)\\.py" "cli.\\1" name "${source}")
  add_test(NAME ${name} COMMAND ${PCCTP_PYTHON} -B "tests/${source}"
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES LABELS cli TIMEOUT 900 SKIP_RETURN_CODE 77
                       ENVIRONMENT "PCCTP_BUILD=${PROJECT_BINARY_DIR}")
endforeach()
# Those about damage and failure, which .ci/run repeats under the sanitizers.
set_property(TEST cli.faults cli.outside_planners cli.outside_wide cli.results_file cli.retry
             APPEND PROPERTY LABELS faults)

# The Python package's: each python/test_NAME.py is the test "python.NAME". An interpreter cannot
# load a sanitized library, so such a build leaves what is beneath them to unit.api.
if(NOT PCCTP_SANITIZE)
  file(GLOB python_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" python/test_*.py)
  set(python_path "${PROJECT_BINARY_DIR}/python:${CMAKE_CURRENT_SOURCE_DIR}/cli")
endif()
foreach(source IN LISTS python_tests)
  string(REGEX REPLACE "python/test_(.*)\\.py" "python.\\1" name "${source}")
  add_test(NAME ${name} COMMAND ${PCCTP_PYTHON} -B "tests/${source}"
           WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES LABELS python TIMEOUT 900 SKIP_RETURN_CODE 77
                       ENVIRONMENT "PCCTP_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${python_path}")
endforeach()

# Benchmarks: each bench/NAME.c is the program "bench.NAME", which jobs/bench.sh builds and runs.
add_custom_target(benchmarks DEPENDS pcctp_program pcctp)
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.c)
foreach(source IN LISTS bench_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(bench.${name} EXCLUDE_FROM_ALL "${source}")
  target_link_libraries(bench.${name} PRIVATE test_support)
  add_dependencies(benchmarks bench.${name})
endforeach()

# Fuzzers: each fuzz/NAME.c is the program "fuzz.NAME", which jobs/fuzz.sh builds and runs. Other
# builds only compile them, so that they cannot rot.
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*.c)
add_custom_target(fuzzers)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name "${source}" NAME_WE)
  if(PCCTP_FUZZ)
    add_executable(fuzz.${name} "${source}")
    target_link_options(fuzz.${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz.${name})
  else()
    add_library(fuzz.${name} OBJECT "${source}")
  endif()
  target_include_directories(fuzz.${name} PRIVATE .)
  target_link_libraries(fuzz.${name} PRIVATE pcctp_internal)
endforeach()
