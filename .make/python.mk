# make wheel          the Python package, in build/
# make python         its tests, on the checkout's modules and this build's library
# make bench-python   its speed beside scipy's

.PHONY: wheel python bench-python

wheel:
	@.make/packages build python3
	@$(SUBMAKE) shared
	@$(PYTHON) -B converters/python/backend.py $(SHARED) $(BUILD)

# ONLY picks a file of tests: make python ONLY=curves.
python:
	@.make/packages build python3 python3-scipy
	@$(SUBMAKE) all
	@MDSPLINE=$(abspath $(COMMAND)) MDSPLINE_LIBRARY=$(abspath $(SHARED)) \
		PYTHONPATH=converters/python:tests/interop \
		$(PYTHON) -B -W error -m unittest discover -s tests/python -p 'test_$(ONLY)*.py'

bench-python:
	@.make/packages build python3 python3-scipy
	@$(SUBMAKE) shared
	@MDSPLINE_LIBRARY=$(abspath $(SHARED)) PYTHONPATH=converters/python $(PYTHON) -B tests/python/speed.py
