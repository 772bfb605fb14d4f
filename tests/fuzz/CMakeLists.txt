if(NOT NDCL_FUZZ)
  # The target is still compiled, so that it cannot fall behind the readers.
  add_library(ndcl_fuzz OBJECT readers.cpp)
else()
  # Only the readers and what they call: the engine would take minutes under the sanitizers.
  file(GLOB_RECURSE readers ../../src/formats/*.cpp ../../src/gis/*.cpp ../../src/io/*.cpp ../../src/model/*.cpp ../../src/certificate/*.cpp
       ../../src/what_if/*editor.cpp ../../src/what_if/editing/adjust.cpp ../../src/what_if/change_rules.cpp
       ../../src/what_if/editing/studies.cpp)
  list(FILTER readers EXCLUDE REGEX "(_instance|(design|instance)_tables|_writer|written_table|workbook_package|certificate_file|draft).cpp$")
  add_executable(ndcl_fuzz readers.cpp ${readers})
  set_target_properties(ndcl_fuzz PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 12 RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  set(NDCL_SANITIZE fuzzer,address,undefined)
  target_link_libraries(ndcl_fuzz PRIVATE ZLIB::ZLIB EXPAT::EXPAT ndcl::utf8proc ndcl::zip)
endif()
target_compile_features(ndcl_fuzz PRIVATE cxx_std_20)
target_include_directories(ndcl_fuzz PRIVATE ../../include ../../src)
target_link_libraries(ndcl_fuzz PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
ndcl_configure(ndcl_fuzz)
