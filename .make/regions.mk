# The weld's long sweeps, and its part of the benchmarks. resvg and Skia come from conda-forge.
#
# make regions [DRAWINGS=5000] [CASES=100000]

DRAWINGS ?= 5000
CASES ?= 100000
REGION_PEERS := $(BENCH)/skia/bin/resvg $(BENCH)/node_modules/openmoji
REGION_SWEEP := MDSPLINE=$(abspath $(COMMAND)) RESVG=$(abspath $(BENCH)/skia/bin/resvg) $(PYTHON) -B

.PHONY: regions region-peers

# A few drawings are not their picture for reasons that docs/figures.md gives, so those are listed.
regions: region-peers
	@$(SUBMAKE) $(COMMAND)
	@$(REGION_SWEEP) tests/interop/hard_regions.py 0 $(CASES) $(JOBS)
	@$(REGION_SWEEP) tests/interop/real_drawings.py $(DRAWINGS) $(BENCH)/node_modules >$(BENCH)/drawings
	-@$(REGION_SWEEP) tests/interop/picture.py @$(BENCH)/drawings --jobs $(JOBS) --weld all
	-@$(REGION_SWEEP) tests/interop/picture.py @$(BENCH)/drawings --jobs $(JOBS) --weld color

bench: region-peers

region-peers:
	@.make/packages build interop corpus python3-shapely $(if $(shell command -v npm),,npm)
	@$(MAKE) --no-print-directory $(REGION_PEERS) $(BENCH)/weld

$(BENCH)/skia/bin/resvg:
	$(MICROMAMBA) create -q -y -p $(abspath $(BENCH)/skia) --override-channels -c conda-forge \
		resvg skia-pathops

$(BENCH)/node_modules/openmoji:
	npm install --silent --ignore-scripts --prefix $(BENCH) openmoji @tabler/icons
