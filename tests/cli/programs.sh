# --for, as far as the files show it. tests/programs opens them in the programs.

# entities FILE: the kinds of curve in a DXF file.
entities() {
    grep -xE 'LINE|ARC|CIRCLE|ELLIPSE|SPLINE|LWPOLYLINE|POLYLINE' "$1" | sort -u | xargs
}

# degrees FILE: those of its splines.
degrees() {
    sed -n '/^ENTITIES$/,$p' "$1" | sed -n '/^ 71$/{n;p}' | sort -u | xargs
}

test_a_program_picks_the_form_and_the_degree() {
    mdspline convert "$FIXTURES/drawing.svg" laser.dxf --for laser --strict
    expect_equal "$(entities laser.dxf)" "CIRCLE LWPOLYLINE"
    ! grep -qx 420 laser.dxf || fail "a true colour for a cutter"
    mdspline convert "$FIXTURES/drawing.svg" openscad.dxf --for OpenSCAD
    expect_equal "$(entities openscad.dxf)" LWPOLYLINE
    mdspline convert "$FIXTURES/turtle.mds" librecad.dxf --for librecad --strict
    expect_equal "$(degrees librecad.dxf)" 3
}

test_options_beside_a_program_win() {
    mdspline convert "$FIXTURES/turtle.mds" a.dxf --for laser --form native
    expect_equal "$(degrees a.dxf)" 5
    mdspline convert "$FIXTURES/turtle.mds" b.dxf --for inkscape --max-degree 5 --units in
    expect_equal "$(degrees b.dxf) $(info_field b.dxf unit)" '5 "in"'
    mdspline convert b.dxf c.dxf --for inkscape
    expect_equal "$(info_field c.dxf unit)" '"mm"'
}

test_a_program_refuses_a_format_that_it_does_not_open() {
    expect_status 2 mdspline convert "$FIXTURES/turtle.mds" a.step --for openscad
    expect_text stderr "writes dxf or svg, not step"
    expect_status 2 mdspline convert "$FIXTURES/turtle.mds" a.dxf --for abacus
    expect_text stderr "freecad"
}

test_only_a_wireframe_that_freecad_hides_gets_the_note() {
    expect_status 0 mdspline convert "$FIXTURES/turtle.mds" a.step --strict
    expect_text stderr "--for freecad"
    expect_status 0 mdspline convert "$FIXTURES/turtle.mds" b.step --strict --for freecad
    expect_no_text stderr "wireframe"
    mdspline compare "$FIXTURES/turtle.mds" b.step --tolerance 1e-6
}

test_a_program_that_ignores_weights_gets_none() {
    local weighted='/^SPLINE$/,/^ 71$/{/^ 70$/{n;/^\(4\|12\)$/p}}'
    mdspline convert "$FIXTURES/iges/entities.igs" plain.dxf
    [ -n "$(sed -n "$weighted" plain.dxf)" ] || fail "the fixture has no weighted spline"
    mdspline convert "$FIXTURES/iges/entities.igs" librecad.dxf --for librecad
    expect_equal "$(sed -n "$weighted" librecad.dxf)" ""
}

test_openscad_is_said_to_close_open_curves() {
    expect_status 0 mdspline convert "$FIXTURES/drawing.svg" a.dxf --for openscad --strict
    expect_text stderr "closes 1 open curve"
}

test_r2004_changes_no_entity() {
    mdspline convert "$FIXTURES/drawing.svg" a.dxf
    mdspline convert "$FIXTURES/drawing.svg" b.dxf --dxf-version r2004
    expect_text b.dxf AC1018
    cmp <(sed -n '/^TABLES$/,$p' a.dxf) <(sed -n '/^TABLES$/,$p' b.dxf)
}
