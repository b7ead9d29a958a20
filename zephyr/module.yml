name: pep
build:
  cmake: zephyr
  kconfig: zephyr/Kconfig
