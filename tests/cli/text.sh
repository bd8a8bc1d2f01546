# Text as outlines, as the command offers it. The sign is 100 by 30, and says "Oven 2°".

has_fonts() {
    [[ $(mdspline info "$FIXTURES/dxf/sign.dxf" 2>&1) != *"needs a build with"* ]]
}

test_text_stays_out_until_it_is_asked_for() {
    expect_status 0 mdspline convert "$FIXTURES/dxf/sign.dxf" out.svg
    expect_text stderr "left out 1 TEXT"
    expect_text stderr "--expand text"
    expect_equal "$(info_field out.svg curves)" 2
    if has_fonts; then
        expect_status 0 mdspline convert "$FIXTURES/dxf/sign.dxf" out.svg --expand text --strict
        expect_equal "$(info_field out.svg closed_curves)" 11
    else
        expect_status 1 mdspline convert "$FIXTURES/dxf/sign.dxf" out.svg --expand text --strict
        expect_text stderr "needs a build with HarfBuzz"
    fi
}

# An empty configuration of fontconfig.
no_system_fonts() {
    echo "<fontconfig><cachedir>$PWD/cache</cachedir></fontconfig>" >fonts.conf
    export FONTCONFIG_FILE=$PWD/fonts.conf
}

test_a_folder_of_fonts_gives_the_same_bytes_in_any_locale() {
    has_fonts || return 0
    mkdir fonts
    cp "$(fc-match -f '%{file}' 'DejaVu Sans:bold')" fonts/copy-1.4.ttf
    mdspline convert "$FIXTURES/dxf/sign.dxf" system.mds --expand text --strict
    no_system_fonts
    expect_status 1 mdspline convert "$FIXTURES/dxf/sign.dxf" own.mds --expand text
    expect_text stderr "no TrueType or OpenType font is installed"
    FC_LANG=ja mdspline convert "$FIXTURES/dxf/binary.dxf" own.mds --expand text --font-dir fonts --strict
    cmp system.mds own.mds
    sed 's/DejaVuSans-Bold.ttf/COPY-1.4.TTF/' "$FIXTURES/dxf/sign.dxf" >sign.dxf
    mdspline convert sign.dxf own.mds --expand text --font-dir fonts --strict
    cmp system.mds own.mds
}

test_fonts_are_scanned_only_for_text() {
    has_fonts || return 0
    no_system_fonts
    expect_status 0 mdspline convert "$FIXTURES/dxf/loose.dxf" out.svg --expand text --font-dir none --strict
    expect_status 1 mdspline convert "$FIXTURES/dxf/sign.dxf" out.svg --expand text --font-dir none
    expect_text stderr "'none' is not a folder with fonts"
}

test_a_font_that_is_replaced_fails_strict() {
    has_fonts || return 0
    sed 's/DejaVuSans-Bold/Unheard Of/' "$FIXTURES/dxf/sign.dxf" >sign.dxf
    expect_status 1 mdspline convert sign.dxf out.svg --expand text --font "DejaVu Serif" --strict
    expect_text stderr "the font 'Unheard Of' is not installed, and was replaced by DejaVu Serif"
}

test_a_repeated_glyph_is_stored_once() {
    has_fonts || return 0
    sed 's/^Oven.*/g/' "$FIXTURES/dxf/sign.dxf" >one.dxf
    sed "s/^Oven.*/$(printf 'g%.0s' $(seq 201))/" "$FIXTURES/dxf/sign.dxf" >many.dxf
    mdspline convert one.dxf one.mdz --expand text --tolerance 0.01mm
    mdspline convert many.dxf many.mdz --expand text --tolerance 0.01mm
    expect_equal "$(info_field many.mdz curves)" 404
    expect_near "$(wc -c <many.mdz)" "$(wc -c <one.mdz)" 200
}

# "Bo" is two letters with three counters.
test_letters_in_thin_strokes_are_parts_alone_and_holes_in_a_plate() {
    has_fonts || return 0
    local start='<svg viewBox="0 0 100 40" fill="none" stroke="red" stroke-width=".05">'
    local text='<text x="10" y="28" font-family="DejaVu Sans" font-size="20">Bo</text></svg>'
    echo "$start$text" >letters.svg
    echo "$start<rect width='100' height='40'/>$text" >plate.svg
    expect_status 0 mdspline convert letters.svg out.step --extrude 3mm --strict
    expect_text stderr "2 solids"
    expect_status 0 mdspline convert plate.svg out.step --extrude 3mm --expand text --strict
    expect_text stderr "4 solids"
    expect_status 0 mdspline convert plate.svg out.step --extrude 3mm
    expect_text stderr "left out 1 text"
}
