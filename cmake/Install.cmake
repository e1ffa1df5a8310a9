# Installing the program, and the Debian package. Everything finds its parts relative to itself, so an
# installed prefix can be moved.
set(data_dir "${CMAKE_INSTALL_DATADIR}/pcctp")

# Libraries from cluster modules are then found without the modules being loaded.
set_target_properties(pcctp_program pcctp_full PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pcctp_program)
install(TARGETS pcctp_full DESTINATION "${CMAKE_INSTALL_LIBEXECDIR}/pcctp")
install(DIRECTORY analysis configs examples slurm DESTINATION "${data_dir}" USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY results/suites DESTINATION "${data_dir}")
install(FILES README.md LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES packaging/completion.bash RENAME pcctp
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

add_custom_command(OUTPUT pcctp.1
  COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:pcctp_full>" "-DVERSION=${PROJECT_VERSION}"
          -P "${PROJECT_SOURCE_DIR}/cmake/WriteManual.cmake"
  DEPENDS pcctp_full cmake/WriteManual.cmake packaging/pcctp.1.in VERBATIM)
add_custom_target(manual ALL DEPENDS pcctp.1)
install(FILES "${PROJECT_BINARY_DIR}/pcctp.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The pcctp authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, hdf5-tools")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/packaging/triggers")
include(CPack)
