# compare, and convert under a tolerance.

draw() {
    echo "<svg width='100mm' height='100mm' viewBox='0 0 100 100'>$2</svg>" >"$1"
}

field() {
    sed -n "s/^  \"$1\": \([^,]*\),$/\1/p" stdout
}

test_compare_says_how_far_and_where() {
    draw a.svg '<path d="M10 10H50V50H10z"/>'
    draw b.svg '<path d="M10 10H50L53 54L10 50z"/>'
    expect_status 0 mdspline compare a.svg b.svg
    expect_text stdout "distance  5 mm"
    expect_text stdout "from      (53, 46) on curve 0 of b.svg"
    expect_text stdout "to        (50, 50) on curve 0 of a.svg"
    expect_status 0 mdspline compare a.svg b.svg --json --units in
    expect_near "$(field distance)" 0.19685039 1e-8
    expect_equal "$(field unit) $(field farthest)" '"in" "b"'
}

test_compare_fails_above_the_tolerance_in_any_unit() {
    draw a.svg '<path d="M0 0H30V40H0z"/>'
    draw b.svg '<path d="M0 0H31V40H0z"/>'
    for enough in 1.01 0.04in 2.1%; do
        expect_status 0 mdspline compare a.svg b.svg --tolerance $enough
    done
    for little in 0.99 0.039in 1.9%; do
        expect_status 1 mdspline compare a.svg b.svg --tolerance $little
        expect_text stderr "the distance 1 is above the tolerance"
    done
    expect_status 0 mdspline compare a.svg b.svg --tolerance 0.11 --units cm
}

test_compare_sees_through_formats_and_units() {
    for format in mds igs step; do
        mdspline convert "$FIXTURES/drawing.svg" "out.$format" --units in
        mdspline compare "$FIXTURES/drawing.svg" "out.$format" --tolerance 1e-6mm
    done
}

test_compare_names_the_file_at_fault() {
    draw a.svg '<path d="M0 0H30V40H0z"/>'
    draw empty.svg ''
    expect_status 1 mdspline compare a.svg empty.svg
    expect_text stderr "empty.svg"
    expect_status 1 mdspline compare missing.svg a.svg
    expect_text stderr "missing.svg"
    expect_status 2 mdspline compare - -
    expect_status 2 mdspline compare a.svg a.svg --tolerance near
}

test_the_bound_reported_holds_in_every_format() {
    for format in mds svg igs step csv; do
        expect_status 0 mdspline convert "$FIXTURES/drawing.svg" "out.$format" --tolerance 0.05mm
        bound=$(sed -n 's/.*error at most \([^ ]*\) mm.*/\1/p' stderr)
        expect_near "$bound" 0.025 0.025
        mdspline compare "$FIXTURES/drawing.svg" "out.$format" --tolerance "$bound"
    done
}

test_a_tolerance_saves_points_whatever_the_threads() {
    mdspline convert "$FIXTURES/drawing.svg" exact.mds
    mdspline convert "$FIXTURES/drawing.svg" one.mds --tolerance 0.1% --jobs 1
    mdspline convert "$FIXTURES/drawing.svg" four.mds --tolerance 0.1% --jobs 4
    cmp one.mds four.mds
    [ $((4 * $(info_field one.mds control_points))) -lt $((3 * $(info_field exact.mds control_points))) ]
}

test_the_tolerance_that_the_summary_names_absorbs_the_sliver() {
    draw in.svg '<path d="m10 10c10-5 20-5 30 0l-5.002 20c-10 3-20-9-24.999-19.996z"/>'
    expect_status 0 mdspline convert in.svg out.igs
    tolerance=$(sed -n 's/.*--tolerance \([^ ]*\) would absorb.*/\1/p' stderr)
    expect_equal "$(info_field out.igs pieces)" 4
    for format in mds svg igs; do
        mdspline convert in.svg "out.$format" --tolerance "$tolerance"
        expect_equal "$(info_field "out.$format" pieces)" 3
    done
}

test_a_tolerance_too_fine_is_refused_by_name() {
    expect_status 1 mdspline convert "$FIXTURES/drawing.svg" out.mds --tolerance 1e-13mm
    expect_text stderr "the tolerance 1e-13 is finer than"
    [ ! -e out.mds ]
}

test_compare_takes_the_input_units_of_the_conversion() {
    printf '0,0\n3,4\n' >inches.csv
    mdspline convert inches.csv out.dxf --input-units in --units mm
    expect_near "$(info_field out.dxf length)" 127 1e-9
    mdspline compare inches.csv out.dxf --input-units in --tolerance 1e-9mm
}

test_a_drawing_with_no_unit_keeps_the_tolerance_in_svg() {
    expect_status 0 mdspline convert "$FIXTURES/airfoil.dat" out.svg --tolerance 0.01pt
    expect_text stderr "numbers with no unit taken as mm"
    mdspline compare "$FIXTURES/airfoil.dat" out.svg --tolerance 0.003528mm
}
