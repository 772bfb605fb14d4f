cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

set(NDCL_CHECKOUT "" CACHE PATH "Build ndcl from this folder, instead of finding it installed")
if(NDCL_CHECKOUT)
  add_subdirectory(${NDCL_CHECKOUT} ndcl)
else()
  find_package(ndcl 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE ndcl::ndcl)
