# The library is static, so a program links what it uses.
foreach(ndcl_package Threads Iconv TBB fmt ZLIB EXPAT)
  find_package(${ndcl_package} QUIET)
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/plain_libraries.cmake)
foreach(ndcl_target TBB::tbb fmt::fmt ZLIB::ZLIB EXPAT::EXPAT Iconv::Iconv ndcl::utf8proc ndcl::lemon ndcl::zip
                    ndcl::xlsxwriter ndcl::Clp ndcl::CoinUtils)
  if(NOT TARGET ${ndcl_target})
    set(ndcl_FOUND FALSE)
    string(CONCAT ndcl_NOT_FOUND_MESSAGE "${ndcl_target} was not found. On Debian or Ubuntu:\n"
           "  sudo apt-get install libtbb-dev libfmt-dev zlib1g-dev libexpat1-dev libutf8proc-dev liblemon-dev"
           " libzip-dev libxlsxwriter-dev coinor-libclp-dev\n")
    return()
  endif()
endforeach()
include(${CMAKE_CURRENT_LIST_DIR}/ndclTargets.cmake)
