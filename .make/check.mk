# The tests and the linters.

JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
SUBMAKE := $(MAKE) --no-print-directory -j$(JOBS)
# Debian's Python modules belong to Debian's own interpreter.
PYTHON ?= /usr/bin/python3
SANITIZERS := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

STRICT_BUILD := $(BUILD)/strict
STRICTLY := STRICT_BUILD=$(STRICT_BUILD) BUILD=$(STRICT_BUILD) CC=gcc CFLAGS='-O2 -Werror'

TEST_SOURCES := $(call sources,$(wildcard tests/lib tests/formats tests/converters tests/support))
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/obj/%.o)
C_FILES := $(sort $(shell find lib formats converters tests docs -name '*.[ch]' -o -name '*.cpp'))

.PHONY: test check unit cli lint format strict tidy layers scripts sanitize interop

$(TEST_OBJECTS): OBJECT_FLAGS := $(INTERNAL) -O1 -Wall -Wextra
-include $(TEST_OBJECTS:.o=.d)

# For tests/support/allocations.c.
WRAPPED := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=free

$(BUILD)/unit-tests: $(TEST_OBJECTS) $(STATIC)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(WRAPPED) -lcriterion $(LIBRARIES) -o $@

# ONLY picks some tests: make unit ONLY='space/*', make cli ONLY=convert, make interop ONLY=iges.
unit: $(BUILD)/unit-tests
	@$< $(if $(ONLY),--filter '$(ONLY)')

cli: $(COMMAND)
	@MDSPLINE=$(abspath $(COMMAND)) tests/cli/run $(ONLY)

test:
	@.make/packages build test
	@$(SUBMAKE) all $(BUILD)/unit-tests
	@$(SUBMAKE) unit
	@$(SUBMAKE) cli

sanitize:
	@.make/packages build test
	@$(SUBMAKE) BUILD=$(BUILD)/asan CFLAGS='$(SANITIZERS)' unit
	@$(SUBMAKE) BUILD=$(BUILD)/asan CFLAGS='$(SANITIZERS)' cli

interop:
	@.make/packages build test interop
	@$(SUBMAKE) all
	@MDSPLINE=$(abspath $(COMMAND)) MDSPLINE_LIBRARY=$(abspath $(SHARED)) $(PYTHON) -B \
		-m unittest discover -v -s tests/interop -p 'test_$(ONLY)*.py'

lint:
	@.make/packages build test lint peers
	clang-format --dry-run --Werror $(C_FILES)
	@$(SUBMAKE) -k scripts layers strict tidy

scripts:
	@pyflakes3 converters tests
	@mypy --strict --no-error-summary --cache-dir $(BUILD)/mypy converters/python converters/inkscape
	@shellcheck -s bash -S warning -e SC1090,SC2054 .ci/run .make/deb .make/packages .make/steps \
		tests/*/run tests/install/same_bits tests/cli/*.sh converters/cli/completion.bash \
		converters/inkscape/describe

format:
	@clang-format -i $(C_FILES)

# The type checker: gcc's strict warnings, as errors, on the source alone. clang's come with tidy,
# which parses every file anyway. `make check` builds all this way, and so needs no second build.
strict:
	@$(MAKE) --no-print-directory $(STRICTLY) all

# Includes point one way, no format includes another, and only posix/ calls the operating system.
layers:
	@! grep -rnE '#include "(formats|converters)/' lib
	@! grep -rnE '#include "converters/' formats
	@! grep -rnE '#include "formats/[a-z]+/' formats | \
		grep -vE '^(formats/[a-z]+/).*"\1|"formats/(common|font)/'
	@! grep -rnE '#include "(lib|formats|converters)/' converters/cli
	@! grep -rnE --exclude-dir=posix lib formats converters \
		-e '#include <(sys/.*|unistd|pthread|signal|fcntl|dirent|poll|dlfcn|time)\.h>'

tidy: $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c %.cpp,$(C_FILES)))

$(BUILD)/tidy/%.cpp.ok: LANGUAGE = -Ilib/include $(OCCT_FLAGS)

$(patsubst %,$(BUILD)/tidy/%.ok,$(LIB_SOURCES) $(CLI_SOURCES)): TIDY_FLAGS := $(WARNINGS)

$(BUILD)/tidy/%.ok: % .clang-tidy
	@mkdir -p $(@D)
	@echo "TIDY  $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) $(INTERNAL) $(or $(TIDY_FLAGS),-w) >$@.log 2>&1 || \
		{ cat $@.log; exit 1; }
	@$(CC) $(LANGUAGE) $(INTERNAL) -MM -MP -MT $@ $< -MF $@.d
	@touch $@
-include $(C_FILES:%=$(BUILD)/tidy/%.ok.d)

# Most tests use one core, so three lanes that share no files run side by side. Each prints when a
# step of it ends. The packages and the build that they have in common come first.
CHECKS := test demo no-fonts python interop programs packaging
LANES := lane-tests lane-sanitizers lane-lint

.PHONY: $(LANES)

check:
	@.make/packages build test lint peers interop packaging $(PROGRAM_PACKAGES)
	@$(SUBMAKE) $(STRICTLY) all
	@$(MAKE) --no-print-directory -k -j3 $(STRICTLY) $(LANES)

lane-tests:
	@.make/steps $(CHECKS)

lane-sanitizers:
	@.make/steps sanitize threads

lane-lint:
	@nice .make/steps lint
