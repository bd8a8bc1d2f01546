# The benchmarks.

BENCH := $(BUILD)/bench
BENCH_PACKAGES := g++ git libxml2-utils python3 python3-ezdxf python3-scipy python3-svgelements \
	papirus-icon-theme peers
BENCH_TOOLS := $(addprefix $(BENCH)/,measure read occt_read evaluate node_modules/.bin/svgo \
	node_modules/bootstrap-icons release/build/mdspline)
FIRST_RELEASE := c5bcb50
OCCT_FLAGS := -isystem /usr/include/opencascade
OCCT_LIBRARIES := -lTKIGES -lTKSTEP -lTKXSBase -lTKBRep -lTKG3d -lTKMath -lTKernel

.PHONY: bench

# ONLY picks rows or tables: make bench ONLY='read dxf', make bench ONLY=scaling.
bench:
	@.make/packages build $(BENCH_PACKAGES) $(if $(shell command -v npm),,npm)
	@$(SUBMAKE) $(COMMAND) $(BENCH_TOOLS)
	@BUILD=$(BUILD) OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(PYTHON) -B tests/bench/main.py $(ONLY)

$(BENCH)/%: tests/bench/%.c $(STATIC)
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(CFLAGS) $(LANGUAGE) $(LDFLAGS) $^ -Wl,--as-needed $(LIBRARIES) -o $@

$(BENCH)/%.o: tests/bench/%.cpp
	@mkdir -p $(@D)
	@echo " CXX  $<"
	@$(CXX) -O2 -Ilib/include $(OCCT_FLAGS) -c $< -o $@

$(BENCH)/occt_read: $(BENCH)/occt_read.o
	@$(CXX) $^ $(OCCT_LIBRARIES) -o $@

$(BENCH)/evaluate: $(BENCH)/evaluate.o $(STATIC)
	@$(CXX) $^ -lsisl $(OCCT_LIBRARIES) $(LIBRARIES) -o $@

$(BENCH)/node_modules/.bin/svgo:
	npm install --silent --ignore-scripts --prefix $(BENCH) svgo@4

$(BENCH)/node_modules/bootstrap-icons: | $(BENCH)/node_modules/.bin/svgo
	npm install --silent --ignore-scripts --prefix $(BENCH) bootstrap-icons @tabler/icons

$(BENCH)/release/build/mdspline:
	@mkdir -p $(BENCH)/release
	git archive $(FIRST_RELEASE) | tar -x -C $(BENCH)/release
	@$(MAKE) --no-print-directory -C $(BENCH)/release BUILD=build build/mdspline
