# Opens our files in the programs that people use, and measures what they show.

PROGRAM_PACKAGES := python3 python3-scipy freecad-python3 openscad inkscape librecad solvespace

.PHONY: programs

# ONLY picks a file of tests: make programs ONLY=freecad. A test that is skipped says why.
programs:
	@.make/packages build $(PROGRAM_PACKAGES)
	@$(SUBMAKE) all
	@MDSPLINE=$(abspath $(COMMAND)) MDSPLINE_LIBRARY=$(abspath $(SHARED)) PYTHONPATH=tests/interop \
		$(PYTHON) -B -m unittest discover -v -s tests/programs -p 'test_$(ONLY)*.py'
