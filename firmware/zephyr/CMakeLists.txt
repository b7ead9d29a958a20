# The Bluetooth image: west build -b xiao_ble firmware/zephyr (docs/zephyr.md).
cmake_minimum_required(VERSION 3.21)

get_filename_component(pep_module "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)
list(APPEND EXTRA_ZEPHYR_MODULES "${pep_module}")
find_package(Zephyr 4.0 REQUIRED HINTS $ENV{ZEPHYR_BASE})
project(pep_wearable LANGUAGES C)

target_sources(app PRIVATE ble.c main.c ../nrf52840/gpio.c ../nrf52840/sampler.c)
