# Makes a solid of a logo, converts a drawing exactly and under a tolerance, and says where the
# results are.

DEMO := $(BUILD)/demo

.PHONY: demo

demo:
	@.make/packages build
	@$(SUBMAKE) $(COMMAND)
	@mkdir -p $(DEMO)
	@echo; echo "A logo of strokes and discs becomes one solid, or a body for each colour:"
	$(COMMAND) convert fixtures/logo.svg $(DEMO)/logo.step --extrude 3mm
	$(COMMAND) convert fixtures/logo.svg $(DEMO)/colours.step --extrude 3mm --weld color
	@echo; echo "Exactly. The drawing's numbers are rounded, so few of its joins are exactly smooth:"
	$(COMMAND) convert fixtures/drawing.svg $(DEMO)/exact.mds
	$(COMMAND) convert $(DEMO)/exact.mds $(DEMO)/drawing.igs --for freecad
	@echo; echo "Within 0.1 mm, on far fewer control points:"
	$(COMMAND) convert fixtures/drawing.svg $(DEMO)/compact.mds --tolerance 0.1mm
	$(COMMAND) compare fixtures/drawing.svg $(DEMO)/compact.mds --tolerance 0.1mm
	$(COMMAND) plot $(DEMO)/compact.mds $(DEMO)/plot.svg
	@echo; echo "The results are in $(DEMO)/. Open plot.svg in a browser, and logo.step in a CAD program."
