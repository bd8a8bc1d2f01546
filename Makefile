# make            the command and the libraries, in build/
# make demo       converts a drawing and says where the results are
# make test       the Criterion and command-line tests
# make check      those, lint, the sanitizers, the independent readers and the packages
# make install    also uninstall, deb, dist and wheel
#
# Plain `make` installs nothing. The other targets install the Debian packages they lack.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

VERSION := $(shell sed -n 's/^.define MDS_VERSION "\(.*\)"/\1/p' lib/include/mdspline/base.h)
ABI := 0

WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wvla -Wcast-qual -Wundef -Wwrite-strings
# Contraction is off so that results are the same bits with and without FMA.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -fno-math-errno -pthread -Ilib/include

# Every call to the operating system is in a folder posix/, which another PLATFORM leaves out.
PLATFORM ?= posix
sources = $(sort $(shell find $(1) -name '*.c' $(if $(filter posix,$(PLATFORM)),,! -path '*/posix/*')))
CLI_SOURCES := $(call sources,converters/cli)
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(call sources,lib formats converters))
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/obj/%.o)
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o)

COMMAND := $(BUILD)/mdspline
STATIC := $(BUILD)/libmdspline.a

SYSTEM ?= $(shell uname -s)
ifeq ($(SYSTEM),Darwin)
LINK_NAME := libmdspline.dylib
SONAME := libmdspline.$(ABI).dylib
SHARED := $(BUILD)/libmdspline.$(VERSION).dylib
SHARED_FLAGS = -dynamiclib -install_name $(LIBDIR)/$(SONAME) -current_version $(VERSION)
LANGUAGE += -D_DARWIN_C_SOURCE
else
LINK_NAME := libmdspline.so
SONAME := $(LINK_NAME).$(ABI)
SHARED := $(BUILD)/$(LINK_NAME).$(VERSION)
SHARED_FLAGS := -shared -Wl,-soname,$(SONAME)
endif

# What the library depends on: pkg-config's modules, and definitions that switch features on. An
# optional part adds to these, and so reaches the command, the .pc file, the .deb and the wheel.
MODULES := libxml-2.0 zlib
FEATURES :=
OPTIONAL_PARTS := $(wildcard .make/font.mk)
include $(OPTIONAL_PARTS)

MODULE_FLAGS := $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(MODULES) 2>/dev/null))
MODULE_LIBRARIES := $(or $(shell $(PKG_CONFIG) --libs $(MODULES) 2>/dev/null),-lxml2 -lz)
INTERNAL := -iquote . $(MODULE_FLAGS) $(FEATURES)
# iconv is in the C library unless the header that we get is that of another.
ICONV = $(shell echo 'int main(void) { return iconv_close(iconv_open("", "")); }' | \
	$(CC) $(CPPFLAGS) $(MODULE_FLAGS) -include iconv.h -x c - $(LDFLAGS) -o /dev/null 2>/dev/null || \
	echo -liconv)
LIBRARIES = $(strip $(MODULE_LIBRARIES) $(ICONV) -lcsv -lm -pthread $(LDLIBS))

.PHONY: all shared clean
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:

all: $(COMMAND) $(STATIC) $(SHARED)
shared: $(SHARED)

# The command sees the public headers only.
$(LIB_OBJECTS): OBJECT_FLAGS := $(INTERNAL) -fPIC -fvisibility=hidden $(WARNINGS)
$(CLI_OBJECTS): OBJECT_FLAGS := $(WARNINGS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(CPPFLAGS) $(CFLAGS) $(LANGUAGE) $(OBJECT_FLAGS) -MMD -MP -c $< -o $@

$(STATIC): $(LIB_OBJECTS)
	@echo "  AR  $@"
	@rm -f $@
	@$(AR) rcs $@ $^

$(SHARED): $(LIB_OBJECTS)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) $^ $(LIBRARIES) -o $@

$(COMMAND): $(CLI_OBJECTS) $(STATIC)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

clean:
	rm -rf $(BUILD)

include $(filter-out $(OPTIONAL_PARTS),$(sort $(wildcard .make/*.mk)))
-include $(LIB_OBJECTS:.o=.d) $(CLI_OBJECTS:.o=.d)
