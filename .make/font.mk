# Text is drawn where pkg-config finds its libraries. FONTS=no builds without them.
#
# make no-fonts   the tests of such a build

FONT_MODULES := harfbuzz fontconfig fribidi
FONTS ?= $(shell $(PKG_CONFIG) --exists 'harfbuzz >= 4' 'fontconfig >= 2.13' 'fribidi >= 1' \
	2>/dev/null && echo yes || echo no)
FONTS := $(FONTS)

ifeq ($(FONTS),yes)
MODULES += $(FONT_MODULES)
FEATURES += -DMDSI_FONTS
endif

# Only formats/font knows the difference, and is built again when the libraries come or go.
$(filter $(BUILD)/obj/formats/font/%,$(LIB_OBJECTS)): $(BUILD)/obj/fonts-$(FONTS)

$(BUILD)/obj/fonts-$(FONTS):
	@mkdir -p $(@D)
	@rm -f $(@D)/fonts-*
	@touch $@
	@[ $(FONTS) = yes ] || echo "Building without $(FONT_MODULES): text will not be drawn."

.PHONY: no-fonts

# Starts from this build's objects, so that only formats/font is compiled.
no-fonts:
	@.make/packages build test
	@$(SUBMAKE) all $(BUILD)/unit-tests
	@rm -rf $(BUILD)/no-fonts
	@mkdir $(BUILD)/no-fonts
	@cp -pR $(BUILD)/obj $(BUILD)/no-fonts
	@$(SUBMAKE) BUILD=$(BUILD)/no-fonts FONTS=no unit
	@$(SUBMAKE) BUILD=$(BUILD)/no-fonts FONTS=no cli
