# Targets for the libraries that have no usable CMake package.
find_library(NDCL_utf8proc_LIBRARY utf8proc)
find_library(NDCL_lemon_LIBRARY NAMES lemon emon)
foreach(ndcl_library utf8proc lemon)
  if(NDCL_${ndcl_library}_LIBRARY AND NOT TARGET ndcl::${ndcl_library})
    add_library(ndcl::${ndcl_library} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(ndcl::${ndcl_library} PROPERTIES IMPORTED_LOCATION ${NDCL_${ndcl_library}_LIBRARY})
  endif()
endforeach()
