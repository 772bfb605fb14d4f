# Names a compiler that is too old now, and not by a page of errors in the middle of the build.
set(ndcl_oldest_GNU 11)
set(ndcl_oldest_Clang 13)
set(ndcl_needs "ndcl needs GCC ${ndcl_oldest_GNU} or Clang ${ndcl_oldest_Clang}, or later")
set(ndcl_compiler "${CMAKE_CXX_COMPILER} is ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
set(ndcl_remedy "Choose another with -DCMAKE_CXX_COMPILER=..., in a new build folder.")
if(DEFINED ndcl_oldest_${CMAKE_CXX_COMPILER_ID}
   AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS ndcl_oldest_${CMAKE_CXX_COMPILER_ID})
  message(FATAL_ERROR "${ndcl_needs}, but ${ndcl_compiler}. ${ndcl_remedy}")
endif()

# A new Clang may still come with an old standard library.
include(CheckCXXSourceCompiles)
function(ndcl_try_standard_library)
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_REQUIRED_QUIET ON)
  check_cxx_source_compiles("
    #include <bit>
    #include <charconv>
    int main(int, char** words) {
      double value = 0;
      std::from_chars(words[0], words[0] + 1, value);
      return static_cast<int>(std::bit_cast<long long>(value));
    }" NDCL_HAS_STANDARD_LIBRARY)
endfunction()
ndcl_try_standard_library()
if(NOT NDCL_HAS_STANDARD_LIBRARY)
  unset(NDCL_HAS_STANDARD_LIBRARY CACHE)
  message(FATAL_ERROR "${ndcl_needs}, with std::bit_cast and std::from_chars for doubles, as in libstdc++ 11. "
                      "${ndcl_compiler}, and its standard library lacks them. ${ndcl_remedy}")
endif()
