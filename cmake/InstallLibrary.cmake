# Installing libpcctp, its headers, and the files by which CMake and pkg-config find it.
include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/pcctp")

set_target_properties(pcctp PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pcctp EXPORT pcctp INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/pcctp TYPE INCLUDE)

install(EXPORT pcctp NAMESPACE pcctp:: FILE pcctp-config.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(pcctp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/pcctp-config-version.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH include_from_pkgconfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(packaging/pcctp.pc.in pcctp.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/pcctp.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
