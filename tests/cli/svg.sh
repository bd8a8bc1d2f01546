# SVG in and out, through the command.

curves_of() {
    mdspline convert "$1" - --to mds --quiet
}

test_the_drawing_has_its_size_layers_and_closed_outlines() {
    mdspline convert "$FIXTURES/drawing.svg" out.svg --strict 2>stderr
    expect_text out.svg 'width="120mm" height="80mm" viewBox="0 0 120 80"'
    xmllint --noout out.svg
    for file in "$FIXTURES/drawing.svg" out.svg; do
        expect_equal "$(info_field "$file" unit)" '"mm"'
        expect_equal "$(info_field "$file" curves)" 14
        expect_equal "$(info_field "$file" closed_curves)" 13
        expect_equal "$(info_field "$file" layers)" '["cut", "engrave"]'
    done
}

test_ordinary_resavings_give_the_same_curves() {
    local source=$FIXTURES/drawing.svg
    sed 's/$/\r/' "$source" >crlf.svg
    tr '\n' '\r' <"$source" >cr.svg
    tr '\n' ' ' <"$source" | tr -s ' ' >one-line.svg
    sed 's/ /\t /g' "$source" >tabs.svg
    { printf '\xef\xbb\xbf' && cat "$source"; } >mark.svg
    { printf '\n\n' && cat "$source" && printf '\n\n'; } >blank-lines.svg
    sed 's/UTF-8/UTF-16/' "$source" | iconv -t UTF-16 >utf16.svg
    iconv -t UTF-16BE "$source" >utf16-unmarked.svg
    sed 's/UTF-8/ISO-8859-1/; s/A door/T\xfcr/' "$source" >latin1.svg
    sed 's/ xmlns="[^"]*"//' "$source" >no-namespace.svg
    sed -E 's/<(\/?)([a-z])/<\1s:\2/g; s/xmlns=/xmlns:s=/' "$source" >prefixed.svg
    gzip -c "$source" >packed.svgz
    curves_of "$source" >expected
    for file in *.svg*; do
        curves_of "$file" | cmp - expected || fail "$file gives other curves"
    done
}

test_svgz_is_written_gzipped() {
    mdspline convert "$FIXTURES/drawing.svg" out.svgz --quiet
    mdspline convert "$FIXTURES/drawing.svg" out.svg --quiet
    gzip -dc out.svgz | cmp - out.svg
}

test_writing_what_was_written_gives_the_same_bytes() {
    mdspline convert "$FIXTURES/drawing.svg" once.svg --quiet
    mdspline convert once.svg twice.svg --quiet
    cmp once.svg twice.svg
}

test_an_assumed_dpi_is_said_and_can_be_overridden() {
    echo '<svg viewBox="0 0 300 300"><path d="M0 0h300" stroke="red"/></svg>' >in.svg
    expect_status 0 mdspline convert in.svg out.mds --strict
    expect_text stderr '96 dpi assumed'
    expect_status 0 mdspline convert in.svg out.mds --dpi 300
    expect_no_text stderr 'assumed'
    expect_near "$(info_field out.mds length --units mm)" 25.4 1e-9
}

test_the_tolerance_that_the_summary_names_absorbs_a_sliver() {
    echo '<svg width="20mm" viewBox="0 0 20 20"><path d="m1 1 10.001 0 0 10-9.998-9.996z"/></svg>' >in.svg
    expect_status 0 mdspline convert in.svg exact.mds
    expect_equal "$(info_field exact.mds pieces)" 4
    mdspline convert in.svg out.mds --tolerance "$(grep -oP -- '--tolerance \K[^ ]+' stderr)" --quiet
    expect_equal "$(info_field out.mds pieces)" 3
    expect_equal "$(info_field out.mds closed_curves)" 1
}

test_text_is_a_warning_that_strict_makes_a_failure() {
    echo '<svg><text>a</text><circle r="1"/></svg>' >in.svg
    expect_status 0 mdspline convert in.svg out.mds
    expect_text stderr 'left out 1 text'
    expect_status 1 mdspline convert in.svg strict.mds --strict
    [ ! -e strict.mds ]
}

test_a_cycle_is_named_with_its_file_and_line() {
    printf '<svg>\n<g id="a">\n<use href="#a"/></g></svg>' >in.svg
    expect_status 0 mdspline convert in.svg out.mds
    expect_text stderr 'in.svg:3: warning: a cycle of <use>'
}

test_a_drawing_with_no_outlines_is_an_empty_document() {
    echo '<svg><rect width="5" height="5" fill="none"/></svg>' >in.svg
    expect_status 0 mdspline convert in.svg out.svg
    expect_text stderr '--hidden'
    expect_equal "$(info_field out.svg curves)" 0
    expect_equal "$(info_field in.svg curves --hidden)" 1
}

test_a_size_in_css_counts_where_the_attributes_give_none() {
    local rest='viewBox="0 0 10 10"><rect width="10" height="10"/></svg>'
    echo "<svg style='width:50mm;height:50mm' $rest" >css.svg
    echo "<svg style='width:100%;height:1em' width='20mm' height='20mm' $rest" >both.svg
    expect_near "$(info_field css.svg length --units mm)" 200 1e-9
    expect_near "$(info_field both.svg length --units mm)" 80 1e-9
}

test_a_path_in_css_is_not_lost_silently() {
    echo "<svg><path style=\"d:path('M0 0H5V5z')\"/><path d='M0 0H1V1z'/></svg>" >in.svg
    expect_status 0 mdspline convert in.svg out.mds
    expect_text stderr 'left out 1 CSS path'
}

test_arcs_stay_arcs_beside_cubics_in_the_form_bspline() {
    echo '<svg><path d="M0 0A5 5 0 0 1 10 0C9 8 2 5 0 0z"/></svg>' >in.svg
    expect_status 0 mdspline convert in.svg out.svg --form bspline
    expect_text stderr exact
    expect_equal "$(info_field out.svg degrees)" '{"2": 2, "3": 1}'
}

# Without the count, the limit is met only in the curve, whose message differs.
test_a_huge_path_is_counted_before_it_is_drawn() {
    { printf '<svg><path d="M0 0H1V1' && head -c 48M /dev/zero | tr '\0' ' ' && echo 'H2"/></svg>'; } >in.svg
    expect_status 1 mdspline info in.svg --max-points 3
    expect_text stderr 'the drawing has more control points than the limit of 3'
}

test_a_font_in_the_file_is_used_and_one_that_it_only_names_is_not() {
    echo '<svg><text>a</text></svg>' >in.svg
    mdspline info in.svg 2>&1 | grep -q 'draws text' || return 0
    local font rest='</style><text font-family="Own">Sign</text></svg>'
    font=$(fc-match -f '%{file}' 'DejaVu Sans:bold')
    echo "<svg><style>@font-face{font-family:Own;src:url(data:font/woff;base64,d09GRg==),
        url('data:font/ttf;base64,$(base64 "$font")')}$rest" >own.svg
    echo "<svg><style>@font-face{font-family:Own;src:url($font)}$rest" >named.svg
    echo '<svg><text font-family="DejaVu Sans" font-weight="bold">Sign</text></svg>' >in.svg
    mdspline convert own.svg own.mds --expand text --strict --quiet
    mdspline convert in.svg - --to mds --expand text --quiet | cmp - own.mds
    expect_status 1 mdspline convert named.svg named.mds --expand text --strict
    expect_text stderr Own
}
