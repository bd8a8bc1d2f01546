# make install-inkscape [INKSCAPEDIR=FOLDER]   the Inkscape extension alone; `make install` has it

INKSCAPE_DIALOGS := $(addprefix save_,step igs dxf mdz) $(addprefix open_,step stp igs iges mds mdz)
SYSTEM_INKSCAPE := /usr/share/inkscape/extensions

# Inkscape looks only under its own prefix and in the user's settings, so the two usual prefixes
# that are neither lead there.
ifeq ($(DESTDIR)$(PREFIX),$(HOME)/.local)
INKSCAPEDIR ?= $(or $(XDG_CONFIG_HOME),$(HOME)/.config)/inkscape/extensions
else ifeq ($(DESTDIR)$(or $(PREFIX),/usr/local)$(shell test -w $(SYSTEM_INKSCAPE) && echo +),/usr/local+)
INKSCAPEDIR ?= $(SYSTEM_INKSCAPE)
endif
INKSCAPEDIR ?= $(DATADIR)/inkscape/extensions
EXTENSION = $(DESTDIR)$(INKSCAPEDIR)/mdspline

.PHONY: install-inkscape uninstall-inkscape

install: install-inkscape
uninstall: uninstall-inkscape

install-inkscape:
	$(INSTALL) -d "$(EXTENSION)"
	sed 's|@BINDIR@|$(BINDIR)|' converters/inkscape/run_mdspline.py >"$(EXTENSION)/run_mdspline.py"
	for dialog in $(INKSCAPE_DIALOGS); do \
		converters/inkscape/describe $${dialog%_*} $${dialog#*_} >"$(EXTENSION)/$$dialog.inx" || exit; \
	done
	chmod 644 "$(EXTENSION)"/*

uninstall-inkscape:
	rm -f "$(EXTENSION)/run_mdspline.py" $(INKSCAPE_DIALOGS:%="$(EXTENSION)/%.inx")
	-rmdir "$(EXTENSION)"
