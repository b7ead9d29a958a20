# What the monitor's tests drive and compare with. `make test-browser` runs them.
foreach(program monitor_board monitor_reference)
    add_executable(${program} EXCLUDE_FROM_ALL ${program}.c)
    target_link_libraries(${program} PRIVATE pep_host_board)
    pep_warnings(${program})
endforeach()
