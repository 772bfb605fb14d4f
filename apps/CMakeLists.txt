file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ndcl_cli ${sources})
set_target_properties(ndcl_cli PROPERTIES OUTPUT_NAME ndcl RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                          UNITY_BUILD ${NDCL_UNITY} UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # CLI11 takes as long as all the rest.
target_compile_options(ndcl_cli PRIVATE $<$<CONFIG:Release>:-O1>) # Nothing in it is hot.
target_compile_definitions(ndcl_cli PRIVATE NDCL_VERSION="${PROJECT_VERSION}")
target_link_libraries(ndcl_cli PRIVATE ndcl CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
ndcl_configure(ndcl_cli)
