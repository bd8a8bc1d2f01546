# Systems other than the one that CI runs on.
#
# make newest-libxml2   the tests on conda-forge's newest libxml2, warnings as errors
# make aarch64          frozen files decode to the same bits on 64-bit Arm, under qemu

NEWEST := $(abspath $(BUILD))/newest-libxml2
MICROMAMBA ?= micromamba

.PHONY: newest-libxml2 aarch64

$(NEWEST)/env/lib/libxml2.so:
	@command -v $(MICROMAMBA) >/dev/null || { echo "This needs micromamba on the PATH." >&2; exit 1; }
	$(MICROMAMBA) create -q -y -p $(NEWEST)/env --override-channels -c conda-forge libxml2-devel

newest-libxml2: export PKG_CONFIG_PATH := $(NEWEST)/env/lib/pkgconfig
newest-libxml2: $(NEWEST)/env/lib/libxml2.so
	@echo "libxml2 $$($(PKG_CONFIG) --modversion libxml-2.0)"
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/newest-libxml2 CFLAGS='$(CFLAGS) -Werror' \
		LDFLAGS='$(LDFLAGS) -Wl,-rpath,$(NEWEST)/env/lib' test

ARM := $(abspath $(BUILD))/aarch64
ARM_ROOT := $(ARM)/root
ARM_APT := apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 \
	-o Dir::State=$(ARM)/apt -o Dir::State::status=/dev/null -o Dir::Cache=$(ARM)/apt

# Debian's libraries for Arm, unpacked here and not installed.
$(ARM_ROOT)/usr/include/csv.h:
	@mkdir -p $(ARM)/apt/lists/partial $(ARM)/apt/archives/partial $(ARM_ROOT)
	$(ARM_APT) update
	$(ARM_APT) install --download-only --no-install-recommends libxml2-dev zlib1g-dev libcsv-dev
	@for package in $(ARM)/apt/archives/*.deb; do dpkg-deb --extract $$package $(ARM_ROOT); done
	@find $(ARM_ROOT) -lname '/lib/*' -exec sh -c 'ln -sf "$(ARM_ROOT)$$(readlink "$$1")" "$$1"' - {} \;

aarch64:
	@.make/packages build gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	@$(SUBMAKE) $(COMMAND) $(ARM_ROOT)/usr/include/csv.h
	@PKG_CONFIG_LIBDIR=$(ARM_ROOT)/usr/lib/aarch64-linux-gnu/pkgconfig \
		PKG_CONFIG_SYSROOT_DIR=$(ARM_ROOT) $(SUBMAKE) BUILD=$(BUILD)/aarch64 CFLAGS='-O2 -Werror' \
		CC='aarch64-linux-gnu-gcc --sysroot=$(ARM_ROOT)' AR=aarch64-linux-gnu-ar \
		$(BUILD)/aarch64/mdspline
	@tests/install/same_bits $(COMMAND) qemu-aarch64 -L $(ARM_ROOT) $(ARM)/mdspline
