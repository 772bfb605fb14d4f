# cmake --install, and the .deb of cpack.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ndcl)
install(TARGETS ndcl EXPORT ndclTargets)
if(NDCL_CLI)
  install(TARGETS ndcl_cli)
endif()
install(DIRECTORY include/ndcl TYPE INCLUDE)
install(DIRECTORY docs instances DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(EXPORT ndclTargets NAMESPACE ndcl:: DESTINATION ${package_folder})
# A program written against one release works with every later one.
write_basic_package_version_file(ndclConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/ndclConfig.cmake cmake/plain_libraries.cmake ${PROJECT_BINARY_DIR}/ndclConfigVersion.cmake
        DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The ndcl project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "libtbb-dev, libfmt-dev, zlib1g-dev, libexpat1-dev, libutf8proc-dev, liblemon-dev, libzip-dev, libxlsxwriter-dev, coinor-libclp-dev")
  set(CPACK_PACKAGE_DESCRIPTION "The ndcl command, and the C++ library with its headers and CMake package.")
  include(CPack)
endif()
