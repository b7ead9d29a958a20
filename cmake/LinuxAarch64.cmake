# Toolchain file for Linux on AArch64, with GCC and qemu-user.
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(pep_triplet aarch64-linux-gnu)
include("${CMAKE_CURRENT_LIST_DIR}/EmulatedLinux.cmake")
