# make fuzz [FUZZ_SECONDS=600] [-j2]   a libFuzzer target for each reader; make fuzz-svg runs one
# make coverage                        the tests' line coverage

FUZZ := $(BUILD)/fuzz
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 60
FUZZ_FORMATS := $(patsubst formats/%/format.c,%,$(wildcard formats/*/format.c))
FUZZ_FLAGS := $(SANITIZERS) -fsanitize=fuzzer-no-link

.PHONY: fuzz fuzz-library coverage $(FUZZ_FORMATS:%=fuzz-%)

fuzz: $(FUZZ_FORMATS:%=fuzz-%)

fuzz-library:
	@.make/packages build fuzz
	@$(SUBMAKE) $(COMMAND)
	@$(SUBMAKE) BUILD=$(FUZZ) CC="$(FUZZ_CC)" CFLAGS='$(FUZZ_FLAGS)' $(FUZZ)/libmdspline.a

$(FUZZ_FORMATS:%=fuzz-%): fuzz-%: fuzz-library
	@$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer $(LANGUAGE) $(INTERNAL) -DFORMAT='"$*"' \
		tests/fuzz/target.c tests/support/exercise.c $(FUZZ)/libmdspline.a $(LIBRARIES) -o $(FUZZ)/$*
	@tests/fuzz/run $(COMMAND) $(FUZZ) $* $(FUZZ_SECONDS)

coverage:
	@.make/packages build test gcovr
	@[ ! -d $(BUILD)/coverage ] || find $(BUILD)/coverage -name '*.gcda' -delete
	@$(SUBMAKE) BUILD=$(BUILD)/coverage CFLAGS='-O0 --coverage -fprofile-update=atomic' unit
	@$(SUBMAKE) BUILD=$(BUILD)/coverage CFLAGS='-O0 --coverage -fprofile-update=atomic' cli
	@gcovr --root . --filter '(lib|formats|converters)/' --fail-under-line 90 $(BUILD)/coverage
