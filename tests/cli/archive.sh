# .mds and .mdz through the command.

test_every_mds_written_is_valid_and_is_written_again_the_same() {
    for source in "$FIXTURES"/*.{svg,mds} "$FIXTURES"/{dxf,iges,step}/* "$FIXTURES"/v1/*.mdz "$FIXTURES"/v2/strokes.mdz; do
        mdspline convert "$source" a.mds
        xmllint --noout --schema "$ROOT/formats/mds/mdspline.xsd" a.mds
        mdspline convert a.mds b.mds
        mdspline convert a.mds a.mdz
        mdspline convert a.mdz c.mds
        cmp a.mds b.mds
        cmp a.mds c.mds
    done
}

test_the_schema_refuses_what_the_reader_refuses() {
    for fault in 's/dimension="2"/dimension="4"/' 's/unit="mm"/unit="km"/' 's/<degrees>1/<degrees>33/' \
        's/<points>0/<points>INF/' 's/layer=/level=/'; do
        sed "$fault" "$FIXTURES/turtle.mds" >bad.mds
        expect_status 3 xmllint --noout --schema "$ROOT/formats/mds/mdspline.xsd" bad.mds
        expect_status 1 mdspline info bad.mds
    done
}

# The sum is of the files as they were released. A new release may only add folders beside these.
test_the_frozen_files_are_as_they_were() {
    expect_equal "$(cd "$FIXTURES/v1" && LC_ALL=C && cat -- *.md* | cksum)" "4100903558 28270"
    expect_equal "$(cd "$FIXTURES/v2" && find . -type f | LC_ALL=C sort | xargs cat | cksum)" "3322546732 40216"
}

test_only_a_drawing_that_needs_version_2_gets_it() {
    mdspline convert "$FIXTURES/drawing.svg" plain.mdz
    mdspline convert "$FIXTURES/v2/strokes.mds" dashed.mdz
    expect_equal "$(head -c 4 plain.mdz | od -An -tx1)$(head -c 4 dashed.mdz | od -An -tx1)" " 4d 44 5a 01 4d 44 5a 02"
}

# One outline of 40 pieces in 300 places, scaled so that no coordinate is round.
test_repeats_that_differ_by_rounding_beat_gzip_and_stay_exact() {
    awk 'BEGIN { print "<svg xmlns=\"http://www.w3.org/2000/svg\">"
        for (j = 1; j <= 40; j++) d = d sprintf("q%d %d %d %d", j * j % 17, j * 7 % 13, 9 + j % 5, j * j % 23 - 11)
        for (i = 0; i < 300; i++) printf "<path transform=\"translate(%d %d) scale(.0123456789123)\" d=\"M0 0%sv99z\"/>", i * i % 97, i, d
        print "</svg>" }' >text.svg
    mdspline convert text.svg text.mdz
    mdspline compare text.svg text.mdz --tolerance 3e-8%
    [ "$(wc -c <text.mdz)" -lt "$(gzip -9 <text.svg | wc -c)" ] || fail "gzip is smaller"
    expect_equal "$(head -c 4 text.mdz | od -An -tx1)" " 4d 44 5a 01"
}

test_with_no_form_a_curve_is_compacted_only_if_that_is_smaller() {
    mdspline convert "$FIXTURES/drawing.svg" any.mdz
    mdspline convert "$FIXTURES/drawing.svg" md.mdz --form md
    [ "$(wc -c <any.mdz)" -lt "$(wc -c <md.mdz)" ] || fail "compaction is as small"
    echo "<svg xmlns='http://www.w3.org/2000/svg'><path d='M0 0$(seq -f 'h.%g' 101 37 999)v1z'/></svg>" >line.svg
    mdspline convert line.svg line.mdz
    expect_equal "$(info_field line.mdz control_points)" 4
}

test_an_archive_keeps_the_tolerance_and_is_smaller_for_it() {
    mdspline convert "$FIXTURES/drawing.svg" exact.mdz
    mdspline convert "$FIXTURES/drawing.svg" small.mdz --tolerance 0.05mm
    mdspline compare "$FIXTURES/drawing.svg" small.mdz --tolerance 0.05mm
    [ "$(wc -c <small.mdz)" -lt "$(wc -c <exact.mdz)" ] || fail "the tolerance saved nothing"
    for field in shapes curves closed_curves layers unit; do
        expect_equal "$(info_field small.mdz $field)" "$(info_field exact.mdz $field)"
    done
}

test_a_cut_archive_is_refused_and_leaves_no_output() {
    head -c 100 "$FIXTURES/v1/paths.mdz" >cut.mdz
    expect_status 1 mdspline convert cut.mdz out.svg
    expect_text stderr "cut.mdz: the archive is damaged or cut short"
    [ ! -e out.svg ] || fail "out.svg was written"
}

# The outline starts in the middle of a side, where its dashes start too.
test_a_dashed_outline_keeps_its_start() {
    echo "<svg xmlns='http://www.w3.org/2000/svg' width='200mm' height='200mm' viewBox='0 0 200 200'>
        <path d='M120 100H190V150C150 171 130 160.3 100 150V100Z' stroke='red' stroke-dasharray='40 9'/></svg>" >in.svg
    for way in "out.mds" "out.mdz --form md" "out.svg --tolerance 0.2mm" "out.mdz --tolerance 0.2mm"; do
        mdspline in.svg $way
        expect_equal "$(info_field "${way%% *}" closed_curves)" 1
        expect_near "$(mdspline sample "${way%% *}" --per-piece 1 | sed -n 2p | cut -d, -f3)" 120 0.2
    done
}
