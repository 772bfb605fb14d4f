file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
pybind11_add_module(ndcl_python NO_EXTRAS ${sources})
set_target_properties(ndcl_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/ndcl
                                             UNITY_BUILD ${NDCL_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(ndcl_python PRIVATE $<$<CONFIG:Release>:-O1>) # Nothing in it is hot.
target_compile_definitions(ndcl_python PRIVATE NDCL_VERSION="${PROJECT_VERSION}")
target_include_directories(ndcl_python PRIVATE ../src)
target_link_libraries(ndcl_python PRIVATE ndcl)
ndcl_configure(ndcl_python)

if(SKBUILD)
  install(TARGETS ndcl_python LIBRARY DESTINATION ndcl)
  install(TARGETS ndcl_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ndcl/*.py ndcl/*.pyi ndcl/py.typed)
  foreach(module ${modules})
    configure_file(${module} ${module} COPYONLY)
  endforeach()
endif()
