# Built only on request, by `make bench`, and only where its peer is installed.
pep_find_plain_library(liquid liquid/liquid.h)
if(TARGET liquid::liquid)
    add_executable(pep_speed EXCLUDE_FROM_ALL speed.c)
    set_target_properties(pep_speed PROPERTIES OUTPUT_NAME pep-speed)
    target_link_libraries(pep_speed PRIVATE pep::pep_static liquid::liquid)
    pep_warnings(pep_speed)
endif()
