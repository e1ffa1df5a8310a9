# Lays out the Python package in the build folder, as links to its sources, the suites and the
# library. PYTHONPATH=build/python imports it from there, and setup.py copies it into a wheel.
set(package "${PROJECT_BINARY_DIR}/python/pcctp")
file(REMOVE_RECURSE "${package}")
file(MAKE_DIRECTORY "${package}")
file(GLOB package_files CONFIGURE_DEPENDS python/pcctp/*.py python/pcctp/py.typed)
foreach(target IN LISTS package_files ITEMS "${PROJECT_SOURCE_DIR}/results/suites"
                                            "${PROJECT_BINARY_DIR}/libpcctp.so")
  get_filename_component(name "${target}" NAME)
  file(CREATE_LINK "${target}" "${package}/${name}" SYMBOLIC)
endforeach()
