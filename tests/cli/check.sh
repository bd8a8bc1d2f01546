# check, --clean and --join-tolerance.

draw() {
    echo "<svg width='100mm' height='100mm' viewBox='0 0 100 100'>" \
        "<g fill='none' stroke='red' stroke-width='.1'>$2</g></svg>" >"$1"
}

count() {
    sed -n "s/.*\"counts\".*\"$1\": \([0-9]*\).*/\1/p" stdout
}

counts() {
    echo "$(count open_end) $(count doubled_edge) $(count crossing) $(count tiny_edge)" \
        "$(count out_of_plane)"
}

test_a_sound_drawing_passes() {
    draw a.svg '<rect width="40" height="20" rx="3"/><circle cx="9" cy="9" r="4"/>'
    expect_status 0 mdspline check a.svg
    expect_text stdout "no faults in 2 curves"
}

test_each_kind_is_counted_once_and_located() {
    draw a.svg '<path d="M0 0H40V20H0V0.25"/>
        <circle cx="10" cy="10" r="5"/><circle cx="10" cy="10" r="5"/>
        <circle cx="60" cy="50" r="5"/><circle cx="68" cy="50" r="5"/>
        <path d="M0 60H20l.00001 .00001V80H0Z"/>'
    expect_status 1 mdspline check a.svg --json --plot a-faults.svg
    expect_equal "$(counts)" "2 1 2 1 0"
    expect_equal "$(grep -c '<circle' a-faults.svg)" $((6 + 4)) # and the legend's
    expect_status 1 mdspline check a.svg
    expect_text stdout "at (0, 99.75) on curve 0, gap 0.25 mm, to itself"
    expect_text stdout "--join-tolerance 0.26mm"
    expect_text stdout "on curve 2, length 31.4159 mm, on curve 1"
    expect_text stdout "at (64, 53) on curve 3, with curve 4"
}

test_the_options_that_check_names_mend_the_drawing() {
    draw a.svg '<path d="M0 0H40V20"/><path d="M0 .25V20H40V10"/>'
    expect_status 1 mdspline check a.svg --json
    expect_equal "$(counts)" "4 1 0 0 0"
    expect_status 0 mdspline convert a.svg b.dxf --clean --join-tolerance 0.26mm
    expect_text stderr "1 doubled edge removed"
    expect_status 0 mdspline check b.dxf
}

test_a_touch_counts_and_ends_that_meet_do_not() {
    draw a.svg '<circle cx="10" cy="10" r="5"/><circle cx="16" cy="18" r="5"/>
        <path d="M50 0V9"/><path d="M50 9h9"/>'
    expect_status 1 mdspline check a.svg --json
    expect_equal "$(counts)" "4 0 1 0 0"
}

test_a_curve_is_out_of_the_plane_that_holds_the_rest() {
    printf '%s\n' curve,x,y,z 0,0,0,0 0,9,0,9 0,9,9,9 0,0,0,0 1,5,1,5 1,6,1,6 1,6,2,8 1,5,1,5 >a.csv
    expect_status 1 mdspline check a.csv
    expect_text stdout "1 curve out of plane"
    expect_text stdout "at (6, 2, 8) on curve 1, distance 1.41421"
}

test_join_tolerance_joins_the_paths_of_an_svg() {
    draw a.svg '<path d="M0 0H40M40 20V.005"/><path d="M40 20L0 0"/>'
    expect_status 0 mdspline check a.svg --join-tolerance 0.01mm
    expect_status 1 mdspline check a.svg --join-tolerance 0.001mm
}

test_check_spares_its_input() {
    draw a.svg '<path d="M0 0H40"/>'
    expect_status 2 mdspline check a.svg --plot a.svg
}

test_a_stroke_that_is_to_be_outlined_keeps_its_width() {
    draw doubled.svg '<path stroke-width="1" d="M10 10H50"/><path stroke-width="6" d="M10 10H50V50"/>'
    draw loose.svg '<path stroke-width="1" d="M10 10H50"/><path stroke-width="6" d="M50 10V50"/>'
    for outlined in --weld=all --expand=strokes; do
        expect_status 0 mdspline convert doubled.svg a.dxf "$outlined" --clean
        expect_text stderr "43 x 43 mm"
        for mend in --clean --join-tolerance=0.1mm; do
            expect_status 0 mdspline convert loose.svg a.dxf "$outlined" "$mend"
            expect_text stderr "43 x 40.5 mm"
        done
    done
    expect_status 0 mdspline convert doubled.svg a.dxf --clean
    expect_text stderr "1 doubled edge removed"
}

test_the_picture_is_named_as_svg() {
    draw a.svg '<path d="M0 0H40"/>'
    expect_status 2 mdspline check a.svg --plot a.png
    expect_text stderr "must end in .svg"
}

test_the_advice_on_gaps_holds_for_a_resized_drawing() {
    draw a.svg '<path d="M0 0H40V30H0V.3"/>'
    expect_status 1 mdspline check a.svg --scale 0.1
    expect_text stdout "--join-tolerance 0.61%"
    expect_status 0 mdspline check a.svg --scale 0.1 --clean --join-tolerance 0.61%
}

test_gaps_of_just_the_limit_are_all_closed() {
    draw a.svg "$(for i in $(seq 0 5 95); do echo "<path d='M$i ${i}h4v4h-4v-3.99'/>"; done)"
    expect_status 0 mdspline check a.svg --join-tolerance 0.01mm
    expect_status 0 mdspline convert a.svg b.dxf --clean
    expect_text stderr "20 gaps closed"
    expect_text stderr "100 -> 100 control points"
    expect_status 1 mdspline check a.svg --join-tolerance 0.00999mm
}

test_a_closing_edge_that_was_absorbed_gets_no_advice() {
    draw a.svg '<path d="M0 0H40V30H0V.002Z"/>'
    expect_status 0 mdspline convert a.svg b.dxf
    expect_text stderr "tiny closing edges"
    expect_status 0 mdspline convert a.svg b.dxf --clean
    expect_text stderr "1 tiny edge absorbed"
    expect_no_text stderr "tiny closing edges"
}
