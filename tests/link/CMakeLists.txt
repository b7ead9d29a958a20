foreach(topic frames messages profile receiver)
    pep_add_unit_test(test_link_${topic} SOURCES test_${topic}.c LINK pep_test_support)
endforeach()
