cmake_minimum_required(VERSION 3.20)
project(ndcl VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(NDCL_TESTS "Build the tests" OFF)
option(NDCL_WERROR "Treat warnings as errors" OFF)
set(NDCL_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(Threads REQUIRED)
find_package(TBB REQUIRED)
find_package(Boost REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_path(LEMON_INCLUDE_DIR lemon/dijkstra.h REQUIRED)
find_library(LEMON_LIBRARY NAMES lemon emon REQUIRED)

# The flags of the project's own targets.
function(ndcl_configure target)
  # -fno-trapping-math lets loops with a choice in them be vectorised; it changes no value.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -fopenmp-simd -fno-trapping-math
                                           $<$<BOOL:${NDCL_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict) # GCC 12 reports it falsely inside std::string.
  endif()
  if(NDCL_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${NDCL_SANITIZE} -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(${target} PRIVATE -fsanitize=${NDCL_SANITIZE})
  endif()
endfunction()

# Each folder is compiled as one unit, since the libraries' headers take most of the time.
add_library(ndcl)
set_target_properties(ndcl PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(folder bound certificate cuts design engine generate graph io mip model runtime)
  file(GLOB sources CONFIGURE_DEPENDS src/${folder}/*.cpp)
  target_sources(ndcl PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
endforeach()
add_library(ndcl::ndcl ALIAS ndcl)
target_compile_features(ndcl PUBLIC cxx_std_20)
target_include_directories(ndcl PUBLIC include PRIVATE src)
target_include_directories(ndcl SYSTEM PRIVATE ${LEMON_INCLUDE_DIR})
target_link_libraries(ndcl PRIVATE TBB::tbb Boost::headers fmt::fmt nlohmann_json::nlohmann_json ${LEMON_LIBRARY})
ndcl_configure(ndcl)

file(GLOB cli_sources CONFIGURE_DEPENDS apps/*.cpp)
add_executable(ndcl_cli ${cli_sources})
set_target_properties(ndcl_cli PROPERTIES OUTPUT_NAME ndcl UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(ndcl_cli PRIVATE $<$<CONFIG:Release>:-O1>) # Nothing in it is hot.
target_compile_definitions(ndcl_cli PRIVATE NDCL_VERSION="${PROJECT_VERSION}")
target_link_libraries(ndcl_cli PRIVATE ndcl CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
ndcl_configure(ndcl_cli)

if(NDCL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
