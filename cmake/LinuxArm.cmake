# Toolchain file for Linux on 32-bit ARM, with GCC and qemu-user.
set(CMAKE_SYSTEM_PROCESSOR arm)
set(pep_triplet arm-linux-gnueabihf)
include("${CMAKE_CURRENT_LIST_DIR}/EmulatedLinux.cmake")
