# The tests and the linters.

JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
SUBMAKE := $(MAKE) --no-print-directory -j$(JOBS)
# Debian's Python modules belong to Debian's own interpreter.
PYTHON ?= /usr/bin/python3
SANITIZERS := -O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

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
	@pyflakes3 tests
	@shellcheck -s bash -S warning -e SC1090,SC2054 .ci/run .make/deb .make/packages tests/*/run \
		tests/cli/*.sh converters/cli/completion.bash

format:
	@clang-format -i $(C_FILES)

# The type checker: both compilers' strict warnings, as errors, on the source alone.
strict:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/strict CC=gcc CFLAGS='-O2 -Werror' all
	@clang $(LANGUAGE) $(INTERNAL) $(WARNINGS) -Werror -fsyntax-only $(LIB_SOURCES) $(CLI_SOURCES)

# Includes point one way, and no format includes another.
layers:
	@! grep -rnE '#include "(formats|converters)/' lib
	@! grep -rnE '#include "converters/' formats
	@! grep -rnE '#include "formats/[a-z]+/' formats | \
		grep -vE '^(formats/[a-z]+/).*"\1|"formats/(common|font)/'
	@! grep -rnE '#include "(lib|formats|converters)/' converters/cli

tidy: $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c %.cpp,$(C_FILES)))

$(BUILD)/tidy/%.cpp.ok: LANGUAGE = -Ilib/include $(OCCT_FLAGS)

$(BUILD)/tidy/%.ok: % .clang-tidy
	@mkdir -p $(@D)
	@echo "TIDY  $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) $(INTERNAL) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@$(CC) $(LANGUAGE) $(INTERNAL) -MM -MP -MT $@ $< -MF $@.d
	@touch $@
-include $(C_FILES:%=$(BUILD)/tidy/%.ok.d)

check:
	@$(MAKE) --no-print-directory test
	@$(MAKE) --no-print-directory lint
	@$(MAKE) --no-print-directory sanitize
	@$(MAKE) --no-print-directory threads
	@$(MAKE) --no-print-directory interop
	@$(MAKE) --no-print-directory packaging
