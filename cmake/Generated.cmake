# Sources made at build time: the version, the commit, and the files that the program carries
# inside itself so that it runs from anywhere.
set(PCCTP_GENERATED "${PROJECT_BINARY_DIR}/generated")
file(RELATIVE_PATH PCCTP_LIBEXEC_FROM_BIN "${CMAKE_INSTALL_FULL_BINDIR}"
     "${CMAKE_INSTALL_FULL_LIBEXECDIR}/pcctp")
configure_file(cmake/config.h.in "${PCCTP_GENERATED}/config.h")

add_custom_target(pcctp_commit
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${PCCTP_GENERATED}/commit.c"
          -P "${PROJECT_SOURCE_DIR}/cmake/WriteCommit.cmake"
  BYPRODUCTS "${PCCTP_GENERATED}/commit.c" VERBATIM)

file(GLOB_RECURSE resources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
     analysis/*.gp src/*.html src/*.css src/*.js pipeline/*.html pipeline/*.css pipeline/*.js)
add_custom_command(OUTPUT "${PCCTP_GENERATED}/resources.c"
  COMMAND "${CMAKE_COMMAND}" "-DFILES=${resources}" "-DOUTPUT=${PCCTP_GENERATED}/resources.c"
          -P cmake/WriteResources.cmake
  DEPENDS ${resources} cmake/WriteResources.cmake
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" VERBATIM)
