# Opens our files in the programs that people use, and measures what they show. FREECAD names a
# freecadcmd to use in place of the one on the PATH, such as that of FreeCAD 1.1.

PROGRAM_PACKAGES := freecad-python3 openscad inkscape python3-cssselect python3-lxml librecad \
	poppler-utils solvespace xvfb xdotool libgl1-mesa-dri
PROGRAM_PYTHON = MDSPLINE=$(abspath $(COMMAND)) MDSPLINE_LIBRARY=$(abspath $(SHARED)) \
	PYTHONPATH=tests/interop $(PYTHON) -B

.PHONY: programs solids

# ONLY picks a file of tests: make programs ONLY=solids. A test that is skipped says why.
programs:
	@.make/packages build interop $(PROGRAM_PACKAGES)
	@$(SUBMAKE) all
	@$(PROGRAM_PYTHON) -m unittest discover -v -s tests/programs -p 'test_$(ONLY)*.py'

# Extrudes COUNT real drawings from the folders in DRAWINGS, and checks the solids in FreeCAD.
solids: DRAWINGS ?= /usr/share/icons/Papirus/64x64/apps /usr/share/icons/Adwaita /usr/share/openclipart/svg
solids:
	@.make/packages build interop corpus freecad-python3
	@$(SUBMAKE) $(COMMAND)
	@$(PROGRAM_PYTHON) tests/programs/solids.py $(or $(COUNT),500) $(DRAWINGS)
