# The man page and the bash completion, which the command prints from its own option tables.
if(CMAKE_CROSSCOMPILING)
    message(STATUS "pep: leaving out the man page and the completion: the command cannot run here")
    return()
endif()

set(pep_page "${CMAKE_CURRENT_BINARY_DIR}/pep.1")
set(pep_completion "${CMAKE_CURRENT_BINARY_DIR}/pep.bash")
add_custom_command(TARGET pep_command POST_BUILD
    COMMAND pep_command help --man > "${pep_page}"
    COMMAND pep_command help --bash-completion > "${pep_completion}"
    BYPRODUCTS "${pep_page}" "${pep_completion}"
    VERBATIM)
if(PEP_INSTALL)
    install(FILES "${pep_page}" DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES "${pep_completion}"
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME pep)
endif()
