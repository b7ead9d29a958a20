include("${PROJECT_SOURCE_DIR}/cmake/PepTesting.cmake")

foreach(suite checks consumer examples unit link device portable firmware oracle io analysis fuzz cli
        interface report browser public)
    if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${suite}/CMakeLists.txt")
        add_subdirectory(${suite})
    endif()
endforeach()
