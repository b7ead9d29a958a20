include("${PROJECT_SOURCE_DIR}/cmake/PepTesting.cmake")

if(WIN32) # the others need the command, a shell or a Python that can load the libraries
    set(suites unit link device portable io analysis report)
else()
    set(suites checks consumer examples unit link device portable firmware oracle io analysis fuzz
        cli interface report browser public)
endif()
foreach(suite IN LISTS suites)
    if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${suite}/CMakeLists.txt")
        add_subdirectory(${suite})
    endif()
endforeach()
