# Installing, the Debian package and the source tarball.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
INSTALL ?= install

HEADERS := $(wildcard lib/include/mdspline/*.h)
INSTALLED := $(BINDIR)/mdspline $(HEADERS:lib/include/%=$(INCLUDEDIR)/%) \
	$(addprefix $(LIBDIR)/,libmdspline.a $(LINK_NAME) $(SONAME) $(notdir $(SHARED)) \
		pkgconfig/mdspline.pc) \
	$(addprefix $(DATADIR)/,mdspline/mdspline.xsd man/man1/mdspline.1 \
		bash-completion/completions/mdspline)
DISTRIBUTED := Makefile README.md lib formats converters tests fixtures docs .make .ci \
	.clang-format .clang-tidy
TARBALL := $(BUILD)/mdspline-$(VERSION).tar.gz

.PHONY: install uninstall deb dist packaging

install: all
	$(INSTALL) -d $(foreach folder,$(sort $(dir $(INSTALLED))),"$(DESTDIR)$(folder)")
	$(INSTALL) -m 755 $(COMMAND) "$(DESTDIR)$(BINDIR)"
	$(INSTALL) -m 644 $(HEADERS) "$(DESTDIR)$(INCLUDEDIR)/mdspline"
	$(INSTALL) -m 644 $(STATIC) $(SHARED) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(notdir $(SHARED)) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/$(LINK_NAME)"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(VERSION)|; s|@LIBRARIES@|$(LIBRARIES)|' .make/mdspline.pc.in \
		>"$(DESTDIR)$(LIBDIR)/pkgconfig/mdspline.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/mdspline.pc"
	$(INSTALL) -m 644 formats/mds/mdspline.xsd "$(DESTDIR)$(DATADIR)/mdspline"
	$(INSTALL) -m 644 docs/mdspline.1 "$(DESTDIR)$(DATADIR)/man/man1"
	$(INSTALL) -m 644 converters/cli/completion.bash \
		"$(DESTDIR)$(DATADIR)/bash-completion/completions/mdspline"
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ] && command -v ldconfig >/dev/null; then ldconfig; fi

uninstall:
	rm -f $(foreach file,$(INSTALLED),"$(DESTDIR)$(file)")
	-rmdir "$(DESTDIR)$(INCLUDEDIR)/mdspline" "$(DESTDIR)$(DATADIR)/mdspline"

deb:
	@.make/packages build dpkg-dev
	@rm -rf $(BUILD)/deb
	@$(SUBMAKE) -s install DESTDIR=$(BUILD)/deb/debian/mdspline PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -q DEB_HOST_MULTIARCH)
	@.make/deb $(BUILD) $(VERSION) $(ABI)

dist:
	@mkdir -p $(BUILD)
	@tar -c --sort=name --owner=0 --group=0 --numeric-owner --exclude=__pycache__ \
		--transform 's|^|mdspline-$(VERSION)/|S' -f $(TARBALL:.gz=) $(DISTRIBUTED)
	@gzip -9nf $(TARBALL:.gz=)
	@echo $(TARBALL)

packaging: deb dist wheel
	@.make/packages test packaging
	@PYTHON=$(PYTHON) tests/install/run $(BUILD)
