# The size of the packed archive, its priors, and the fuzzer of collections.

ARCHIVE := BUILD=$(BUILD) /usr/bin/python3 -B tests/bench/archive.py

.PHONY: bench-archive priors

# DXF names a folder of drawings to measure too.
bench-archive:
	@.make/packages build corpus python3 $(if $(shell command -v npm),,npm)
	@$(SUBMAKE) $(COMMAND) $(BUILD)/bench/node_modules/.bin/svgo
	@$(ARCHIVE) sizes $(DXF)

# Version 1 keeps the priors that it has, so this writes beside them and compares.
priors:
	@.make/packages build corpus python3 breeze-icon-theme bootstrap-icons
	@$(SUBMAKE) $(COMMAND) $(BUILD)/bench/train_priors
	@$(ARCHIVE) priors >$(BUILD)/priors.inc
	cmp $(BUILD)/priors.inc formats/mdz/priors.inc

$(BUILD)/bench/train_priors: LANGUAGE += -iquote .

.PHONY: fuzz-collection bench-collections

fuzz: fuzz-collection

fuzz-collection: fuzz-library
	@$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer $(LANGUAGE) $(INTERNAL) tests/fuzz/collection.c \
		$(FUZZ)/libmdspline.a $(LIBRARIES) -o $(FUZZ)/collection
	@tests/fuzz/collection $(COMMAND) $(FUZZ) $(FUZZ_SECONDS)

# SETS names folders of drawings.
bench-collections: $(COMMAND)
	@tests/bench/collections $(COMMAND) $(SETS)
