# What the toolchain files for Linux under qemu-user share. They set pep_triplet and
# CMAKE_SYSTEM_PROCESSOR. Libraries for the target are looked for in the build folder's packages/,
# where scripts/unpack-packages puts them.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_C_COMPILER ${pep_triplet}-gcc)
set(CMAKE_LIBRARY_ARCHITECTURE ${pep_triplet})

# The loader would otherwise prefer a multiarch libc of the host's, which need not match it.
set(CMAKE_CROSSCOMPILING_EMULATOR
    qemu-${CMAKE_SYSTEM_PROCESSOR} -L /usr/${pep_triplet} -E LD_LIBRARY_PATH=/usr/${pep_triplet}/lib)

set(CMAKE_FIND_ROOT_PATH "${CMAKE_BINARY_DIR}/packages")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
