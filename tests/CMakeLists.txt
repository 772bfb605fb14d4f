find_package(Catch2 REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(ndcl_tests ${test_sources})
set_target_properties(ndcl_tests PROPERTIES UNITY_BUILD ${NDCL_UNITY} UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(ndcl_tests PRIVATE . ../src)
target_compile_definitions(ndcl_tests PRIVATE NDCL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(ndcl_tests PRIVATE -O0)
target_link_libraries(ndcl_tests PRIVATE ndcl fmt::fmt ZLIB::ZLIB
                      $<IF:$<VERSION_LESS:${Catch2_VERSION},3>,Catch2::Catch2,Catch2::Catch2WithMain>)
ndcl_configure(ndcl_tests)

# Each file is a group, so a test runs whatever its tags are. Catch2's -# makes a tag of the file's name.
file(GLOB groups CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(group ${groups})
  cmake_path(GET group STEM name)
  add_test(NAME ${group} COMMAND ndcl_tests "-#" "[#${name}]" --warn NoAssertions)
  set_tests_properties(${group} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
endforeach()

# The command, with an allocator that fails on request.
add_executable(ndcl_failing failing_allocator.cpp $<TARGET_OBJECTS:ndcl_cli>)
target_link_libraries(ndcl_failing PRIVATE ndcl fmt::fmt Threads::Threads)
ndcl_configure(ndcl_failing)

# Each release's program sees the public headers alone, and none of the project's warnings.
file(GLOB releases CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/releases releases/*/program.cpp)
foreach(source ${releases})
  cmake_path(GET source PARENT_PATH release)
  add_executable(program_${release} releases/${source})
  target_compile_options(program_${release} PRIVATE -O0)
  target_link_libraries(program_${release} PRIVATE ndcl::ndcl)
  if(NDCL_SANITIZE)
    target_link_options(program_${release} PRIVATE -fsanitize=${NDCL_SANITIZE})
  endif()
endforeach()

# The slowest come first, so that the others run beside them.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.py)
list(TRANSFORM scripts REPLACE "_test.py$" "")
list(PREPEND scripts numerics solvers)
list(REMOVE_DUPLICATES scripts)
if(NOT NDCL_PYTHON)
  list(FILTER scripts EXCLUDE REGEX "^(python|dask|install)")
endif()
foreach(script ${scripts})
  add_test(NAME ${script} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script}_test.py)
  set_tests_properties(${script} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT
                       "NDCL=$<TARGET_FILE:ndcl_cli>;PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endforeach()

add_executable(ndcl_races races.cpp)
target_include_directories(ndcl_races PRIVATE ../src)
target_link_libraries(ndcl_races PRIVATE ndcl)
ndcl_configure(ndcl_races)
if(NDCL_SANITIZE STREQUAL thread)
  # The sanitizer needs addresses less random than recent kernels make them.
  add_test(NAME races COMMAND setarch -R $<TARGET_FILE:ndcl_races>)
  add_test(NAME races_are_seen COMMAND setarch -R $<TARGET_FILE:ndcl_races> on-purpose)
  set_tests_properties(races_are_seen PROPERTIES PASS_REGULAR_EXPRESSION "data race[^\n]*races.cpp")
endif()
