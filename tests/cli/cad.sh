# IGES and STEP through the command.

# expect_same_curves SOURCE FILE...
expect_same_curves() {
    mdspline convert "$1" expected.mds --strict --quiet
    for file in "${@:2}"; do
        mdspline convert "$file" - --to mds --strict --quiet | cmp - expected.mds ||
            fail "$file gives other curves"
    done
}

resave() {
    sed 's/$/\r/' "$1" >crlf
    tr '\n' '\r' <"$1" >cr
    tr -d '\n' <"$1" >unbroken
    head -c -1 "$1" >no-last-newline
    { printf '\xef\xbb\xbf' && cat "$1"; } >mark
    { printf '\n' && cat "$1" && printf '\n  \n\n\x1a'; } >blank-lines
    sed 's/$/  /' "$1" >padded
    iconv -t UTF-16 "$1" >utf16
    gzip -c "$1" >packed
}

test_resaved_iges_gives_the_same_curves() {
    resave "$FIXTURES/iges/entities.igs"
    sed 's/$/ past column 80/' "$FIXTURES/iges/entities.igs" >annotated
    sed '1s/One/Öné/; 2s/parts/pärts/' "$FIXTURES/iges/entities.igs" >recoded
    expect_same_curves "$FIXTURES/iges/entities.igs" *
}

test_resaved_step_gives_the_same_curves() {
    resave "$FIXTURES/step/entities.step"
    sed '/^#/s/[=,(]/ & /g' "$FIXTURES/step/entities.step" >spaced
    fold -w 60 unbroken >folded
    expect_same_curves "$FIXTURES/step/entities.step" *
}

test_a_drawing_goes_there_and_back_exactly() {
    for format in igs step; do
        mdspline convert "$FIXTURES/drawing.svg" "out.$format" --strict 2>stderr
        expect_text stderr exact
        mdspline convert "out.$format" back.svg --strict 2>stderr
        expect_text stderr exact
        expect_equal "$(info_field back.svg closed_curves)" 13
        expect_equal "$(info_field back.svg layers)" '["cut", "engrave"]'
    done
}

test_the_date_is_source_date_epoch() {
    mdspline convert "$FIXTURES/turtle.mds" out.igs --quiet
    expect_text out.igs 15H20260101.000000
    mdspline convert "$FIXTURES/turtle.mds" out.step --quiet
    expect_text out.step "'2026-01-01T00:00:00'"
}

test_a_cut_file_is_named_and_leaves_no_output() {
    head -n 20 "$FIXTURES/iges/entities.igs" >cut.igs
    head -n 20 "$FIXTURES/step/entities.step" >cut.step
    for file in cut.igs cut.step; do
        expect_status 1 mdspline convert $file out.svg
        grep -qE "$file:2[01]: the file is truncated" stderr || fail "$(cat stderr)"
        [ ! -e out.svg ] || fail "an output was left"
    done
}

test_other_content_is_not_called_truncated() {
    printf 'some other text' | tee wrong.igs >wrong.step
    expect_status 1 mdspline info wrong.igs
    expect_text stderr "an IGES file starts with"
    expect_status 1 mdspline info wrong.step
    expect_text stderr "a STEP file starts with"
}

test_a_degree_above_25_is_approximated() {
    local points
    points=$(for i in $(seq 0 30); do echo "$i $((i * i * i % 7))"; done)
    echo "<mdspline xmlns='urn:mdspline' version='1'><shape><curve dimension='2'><breaks>0 1</breaks>
        <degrees>30</degrees><continuities/><points>$points</points></curve></shape></mdspline>" >high.mds
    for format in igs step; do
        mdspline convert high.mds "out.$format" 2>stderr
        expect_no_text stderr exact
        expect_near "$(info_field "out.$format" length)" "$(info_field high.mds length)" 1e-2
    done
}

test_a_damaged_file_is_not_taken_for_a_table() {
    sed '1s/ *S.*//' "$FIXTURES/iges/entities.igs" >damaged.igs
    expect_status 1 mdspline info damaged.igs
    expect_text stderr IGES
    printf '0,0\n3,4\n' >table.igs
    expect_status 1 mdspline info table.igs
    expect_equal "$(info_field table.igs length --from csv)" 5
}
