# Systems other than the one that CI runs on.
#
# make newest-libxml2   the tests on conda-forge's newest libxml2, warnings as errors
# make aarch64          frozen files decode to the same bits on 64-bit Arm, under qemu

NEWEST := $(abspath $(BUILD))/newest-libxml2
MICROMAMBA ?= micromamba

.PHONY: newest-libxml2

$(NEWEST)/env/lib/libxml2.so:
	@command -v $(MICROMAMBA) >/dev/null || { echo "This needs micromamba on the PATH." >&2; exit 1; }
	$(MICROMAMBA) create -q -y -p $(NEWEST)/env --override-channels -c conda-forge libxml2-devel

newest-libxml2: export PKG_CONFIG_PATH := $(NEWEST)/env/lib/pkgconfig
newest-libxml2: $(NEWEST)/env/lib/libxml2.so
	@echo "libxml2 $$($(PKG_CONFIG) --modversion libxml-2.0)"
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/newest-libxml2 CFLAGS='$(CFLAGS) -Werror' \
		LDFLAGS='$(LDFLAGS) -Wl,-rpath,$(NEWEST)/env/lib' test
