# Long sweeps of what docs/cutting.md promises, against GEOS.

CUTTING := BUILD=$(BUILD) /usr/bin/python3 -B tests/cutting
DRAWING_COUNT ?= 3000

.PHONY: sweep-cutting

# DRAWINGS names folders of SVG files, and OLD another build of the command to compare with.
sweep-cutting:
	@.make/packages build corpus interop
	@$(SUBMAKE) $(COMMAND) $(SHARED)
	@$(CUTTING)/scaling.py
	@$(CUTTING)/sweep.py check $(DRAWING_COUNT) $(DRAWINGS)
	@$(CUTTING)/sweep.py topology $(DRAWING_COUNT) $(DRAWINGS)
