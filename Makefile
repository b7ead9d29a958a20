# Set-up and short cuts. The build itself is CMake's: see docs/building.md.

BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
CMAKE_ARGS ?=

NEED := scripts/install-packages
CONFIGURE = cmake -S . -B $(BUILD) $(CMAKE_ARGS)
COMPILE = cmake --build $(BUILD) --parallel $(JOBS)
CTEST = ctest --parallel $(JOBS) --output-on-failure --no-tests=error
FOOTPRINT = python3 firmware/emulator/footprint.py $(BUILD)/firmware $(FOOTPRINT_ARGS)
PRESETS := gcc clang sanitize

MAKEFLAGS += --no-print-directory
# Goals share a build folder and the package manager. Each is parallel inside.
.NOTPARALLEL:
.PHONY: all demo test test-all lint format package clean
.PHONY: firmware emulator firmware-demo footprint test-firmware
.PHONY: $(PRESETS:%=compile-%) $(PRESETS:%=test-%)

all:
	@$(NEED) build
	$(CONFIGURE)
	$(COMPILE) --target pep_products

demo: all
	$(BUILD)/pep analyze data/recordings/rest_bcg.csv --ecg ecg --bcg bcg

test:
	@$(NEED) build test package
	$(CONFIGURE)
	$(COMPILE)
	$(CTEST) --test-dir $(BUILD)

test-all: test
test-all: test-clang
test-all: test-sanitize
test-all: test-browser
test-all: test-firmware

$(PRESETS:%=compile-%): compile-%:
	@$(NEED) build test package $(filter clang,$*)
	cmake --preset $* -B $(BUILD)-$* $(CMAKE_ARGS)
	cmake --build $(BUILD)-$* --parallel $(JOBS)

$(PRESETS:%=test-%): test-%: compile-%
	$(CTEST) --test-dir $(BUILD)-$*

firmware:
	@$(NEED) firmware
	cmake -S firmware/nrf52840 -B $(BUILD)/cortex-m4f -DPEP_IMAGE_DIR=$(abspath $(BUILD))/firmware
	cmake --build $(BUILD)/cortex-m4f --parallel $(JOBS)

emulator: firmware
	@$(NEED) build emulator
	$(CONFIGURE)
	$(COMPILE) --target pep_emulator

firmware-demo: emulator
	$(BUILD)/firmware/pep-emulator $(BUILD)/firmware/pep-xiao-ble.elf \
		data/recordings/wearable_bcg.csv --beats

footprint: emulator
	$(FOOTPRINT)

test-firmware: emulator
	@$(NEED) test
	$(CONFIGURE) -DPEP_TEST_FIRMWARE=ON
	$(COMPILE) --target pep_firmware_tests
	$(CTEST) --test-dir $(BUILD) --tests-regex 'firmware|emulated'
	$(FOOTPRINT)

# Each of FUZZ_TARGETS (default: all) searches for FUZZ_SECONDS.
FUZZ_SECONDS ?= 10
.PHONY: fuzz
fuzz:
	@$(NEED) build fuzz
	cmake -S . -B $(BUILD)-fuzz -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug \
		'-DCMAKE_C_FLAGS_DEBUG=-g -O1' -DPEP_SANITIZE=address,undefined,fuzzer-no-link $(CMAKE_ARGS)
	cmake --build $(BUILD)-fuzz --parallel $(JOBS) --target pep_fuzzers
	python3 -B tests/fuzz/run.py $(BUILD)-fuzz/tests/fuzz $(FUZZ_TARGETS) --seconds $(FUZZ_SECONDS)

.PHONY: test-browser node-modules
node-modules:
	@$(NEED) node
	@scripts/install-node-modules

test-browser: all node-modules
	@$(NEED) browser
	PEP=$(BUILD)/pep npm test

lint: node-modules
	@$(NEED) build test lint emulator
	$(CONFIGURE)
	JOBS=$(JOBS) scripts/lint $(BUILD)

format: node-modules
	@$(NEED) format
	scripts/format
	npm run --silent reformat

package: all
	@$(NEED) package
	$(CONFIGURE)
	cpack --config $(BUILD)/CPackConfig.cmake

clean:
	rm -rf $(BUILD) $(BUILD)-fuzz $(PRESETS:%=$(BUILD)-%)
