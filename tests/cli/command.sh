# The command's frame: usage, the summary line, units, selection, info and sample.

# A 30 by 40 right triangle, and a segment on another layer.
write_shapes() {
    cat >"$1" <<END
<mdspline xmlns="urn:mdspline" version="1" ${2-unit=\"mm\"}>
  <shape name="triangle" layer="cut" stroke="#ff0000" stroke-width="2">
    <curve dimension="2" closed="true">
      <breaks>0 1 2 3</breaks><degrees>1 1 1</degrees><continuities>0 0</continuities>
      <points>0 0 30 0 0 40 0 0</points>
    </curve>
  </shape>
  <shape name="mark, small" layer="engrave" fill="#0000ff">
    <curve dimension="2">
      <breaks>0 1 2</breaks><degrees>1 1</degrees><continuities>0</continuities>
      <points>1 1 2 1 6 1</points>
    </curve>
  </shape>
</mdspline>
END
}

test_wrong_usage_gets_status_2_and_writes_nothing() {
    write_shapes a.mds
    local words
    while read -r words; do
        # shellcheck disable=SC2086
        expect_status 2 mdspline $words
        expect_text stderr 'mdspline: '
    done <<'END'

transmute a.mds
convert a.mds
convert a.mds b.txt
convert a.mds -
convert a.mds b.mds --to png
convert a.mds b.mds --frobnicate
convert a.mds b.mds --tolerance
convert a.mds b.mds --tolerance 0
convert a.mds b.mds --tolerance 1furlong
convert a.mds b.mds --tolerance nan
convert a.mds b.mds --form wavy
convert a.mds b.mds --strict=yes
convert a.mds b.mds --degree 2.5
convert a.mds b.mds --degree 3 --form bezier
convert a.mds b.igs --degree 26
convert a.mds b.mds --scale -1
convert a.mds b.mds --scale 2 --width 3
convert a.mds b.mds --width 50%
convert a.mds b.mds --color reddish
convert a.mds b.mds --max-input lots
info a.mds --tolerance 1
sample a.mds
sample a.mds --at 1,,2
sample a.mds --at 1 --per-piece 2
END
    expect_equal "$(echo b.*)" 'b.*'
}

test_a_missing_empty_or_foreign_input_is_named() {
    expect_status 1 mdspline convert none.svg b.mds
    expect_text stderr 'mdspline: none.svg: cannot open'
    : >empty.svg
    expect_status 1 mdspline info empty.svg
    expect_text stderr 'empty.svg: the file is empty'
    printf '\211ABC\r\n\032\n\0\0\0\r' >picture
    expect_status 1 mdspline info picture
    expect_text stderr 'picture: the content is none of'
}

test_content_decides_the_input_and_pipes_work() {
    write_shapes shapes.dxf
    expect_equal "$(info_field shapes.dxf format)" '"mds"'
    mdspline convert - - --to=igs -q <shapes.dxf >piped
    expect_equal "$(info_field piped format)" '"iges"'
}

test_the_summary_is_one_line_and_quiet_silences_it() {
    write_shapes a.mds
    expect_status 0 mdspline convert a.mds b.mds --form md
    expect_equal "$(cat stderr)" 'mdspline: b.mds: 2 curves, 7 -> 6 control points, exact, 30 x 40 mm'
    expect_status 0 mdspline convert a.mds b.mds --quiet
    expect_equal "$(cat stderr stdout)" ''
    expect_equal "$(info_field b.mds control_points)" 7
}

test_an_approximation_is_stated_and_within_a_thousandth_of_a_percent() {
    expect_status 0 mdspline convert "$FIXTURES/turtle.mds" turtle.svg
    expect_text stderr approximated
    expect_near "$(sed -n 's/.*error at most \([^ ]*\) mm.*/\1/p' stderr)" 0.00046 0.00046
}

test_info_gives_every_field() {
    write_shapes a.mds
    mdspline info a.mds --json >json
    diff - json <<'END'
{
  "format": "mds",
  "unit": "mm",
  "shapes": 2,
  "curves": 2,
  "closed_curves": 1,
  "pieces": 5,
  "control_points": 7,
  "degrees": {"1": 5},
  "layers": ["cut", "engrave"],
  "bounds": {"min": [0, 0], "max": [30, 40]},
  "length": 125
}
END
    mdspline info a.mds --units cm >plain
    expect_text plain 'size            3 x 4 cm'
    expect_text plain 'length          12.5 cm'
}

test_units_scale_and_size() {
    write_shapes a.mds
    expect_near "$(info_field a.mds length --units in)" 4.921259842519685 1e-14
    expect_equal "$(info_field a.mds length --input-units in --units mm)" 3175
    expect_equal "$(info_field a.mds length --scale 2)" 250
    expect_equal "$(info_field a.mds length --width 6cm)" 250
    expect_equal "$(info_field a.mds length --width 60 --height 20)" 62.5
    mdspline convert a.mds b.mds --scale 3 -q
    expect_text b.mds 'stroke-width="6"'
    expect_status 1 mdspline info a.mds --layer engrave --height 5
    expect_text stderr 'no height'
}

test_numbers_with_no_unit_are_never_scaled() {
    write_shapes a.mds ''
    expect_equal "$(info_field a.mds unit)" null
    expect_equal "$(info_field a.mds length --units in)" 125
    expect_status 0 mdspline convert a.mds b.igs
    expect_text stderr 'no unit taken as mm'
    expect_equal "$(info_field b.igs unit) $(info_field b.igs length)" '"mm" 125'
}

test_pixels_become_millimetres_in_cad() {
    write_shapes a.mds 'unit="px"'
    mdspline convert a.mds b.igs -q
    expect_near "$(info_field b.igs length)" 33.072916666666667 1e-12
}

test_selection_by_layer_name_and_colour() {
    write_shapes a.mds
    expect_equal "$(info_field a.mds length --layer cut)" 120
    expect_equal "$(info_field a.mds length --layer cut,engrave)" 125
    expect_equal "$(info_field a.mds length --layer cut --layer engrave)" 125
    expect_equal "$(info_field a.mds layers --name 'mark, small')" '["engrave"]'
    expect_equal "$(info_field a.mds length --color 'rgb(0, 0, 255),green')" 5
    expect_status 1 mdspline info a.mds --layer cut --color blue
    expect_text stderr "the layers are 'cut', 'engrave'"
}

test_strict_turns_a_warning_into_a_failure() {
    write_shapes a.mds
    expect_status 0 mdspline convert a.mds b.mds --layer cut,drill
    expect_text stderr "a.mds: warning: no shape has the layer 'drill'"
    expect_status 1 mdspline convert a.mds c.mds --layer cut,drill --strict
    [ ! -e c.mds ]
}

test_a_curve_that_is_a_point_is_not_lost_silently_in_cad() {
    write_shapes a.mds
    sed -i 's/1 1 2 1 6 1/1 1 1 1 1 1/' a.mds
    for format in igs dxf step; do
        expect_status 0 mdspline convert a.mds b.$format
        expect_text stderr 'left out 1 curve of no length'
    done
}

test_sample_prints_equal_steps_and_derivatives() {
    write_shapes a.mds
    expect_equal "$(mdspline sample a.mds --layer engrave --per-piece 2 | tr '\n' ' ')" \
        'curve,t,x,y 0,0,1,1 0,0.5,1.5,1 0,1,2,1 0,1.5,4,1 0,2,6,1 '
    expect_equal "$(mdspline sample a.mds --at 1.5 --derivative 1 | tr '\n' ' ')" \
        'curve,t,x,y 0,1.5,-30,40 1,1.5,4,0 '
    expect_status 1 mdspline sample a.mds --at 2.5
    expect_text stderr 'curve 1: the parameter 2.5 is outside [0, 2]'
    expect_equal "$(cat stdout)" ''
}

test_names_cannot_act_on_a_terminal_or_break_json() {
    write_shapes a.mds
    sed -i 's/layer="cut"/layer="a\&quot;\\\&#10;\&#x9b;\&#x202e;層"/' a.mds
    expect_equal "$(info_field a.mds layers)" '["a\"\\\n\u009b\u202e層", "engrave"]'
    expect_status 1 mdspline info $'no\e[2J\xff.svg'
    expect_text stderr 'no\u001b[2J\ufffd.svg'
}

test_limits_are_named_and_can_be_raised() {
    write_shapes a.mds
    expect_status 1 mdspline convert a.mds b.mds --max-points 6
    expect_text stderr 'limit of 6'
    expect_status 1 mdspline convert a.mds b.mds --max-points 10 --degree 9
    expect_text stderr 'limit of 10'
    expect_status 1 mdspline convert a.mds b.mds --max-input 100
    expect_text stderr limit
    expect_status 1 mdspline convert a.mds b.mds --tolerance 1e-14
    expect_text stderr 'finer than the limit'
    expect_status 1 mdspline convert a.mds b.mds --scale 1e100
    expect_text stderr limit
    mdspline convert a.mds b.mds --max-points 7 --max-input 1K -q
}

test_completion_offers_commands_options_and_choices() {
    . "$ROOT/converters/cli/completion.bash"
    offers() {
        COMP_WORDS=(mdspline "$@") COMP_CWORD=$#
        (set +eu; _mdspline; echo "${COMPREPLY[*]}")
    }
    expect_equal "$(offers inf)" info
    expect_equal "$(offers convert --tol)" --tolerance
    expect_equal "$(offers convert --form b)" 'bspline bezier'
    expect_equal "$(offers convert --to s)" 'svg step'
    expect_equal "$(offers convert --strict a)" ''
}

test_points_keep_their_size_in_a_format_that_has_none() {
    write_shapes a.mds
    expect_status 0 mdspline convert a.mds wide.dxf --name triangle --units pt --width 72
    expect_text stderr '25.4 x 33.8667 mm'
    write_shapes bare.mds ''
    expect_status 0 mdspline convert bare.mds bare.igs --name triangle --units pt
    expect_text stderr '10.5833 x 14.1111 mm'
    expect_text stderr 'taken as pt'
}

test_a_tolerance_in_millimetres_on_bare_numbers_is_remarked_on() {
    write_shapes bare.mds ''
    expect_status 0 mdspline convert bare.mds out.mds --tolerance 0.1mm
    expect_text stderr 'the drawing has no unit'
}

test_a_plot_or_a_fit_never_replaces_its_input() {
    cp "$FIXTURES/drawing.svg" "$FIXTURES/airfoil.dat" .
    ln -s drawing.svg link.svg
    expect_status 2 mdspline plot drawing.svg ./drawing.svg
    expect_status 2 mdspline plot drawing.svg link.svg
    expect_text stderr "the output link.svg is the input drawing.svg"
    expect_status 2 mdspline fit airfoil.dat airfoil.dat --to csv --tolerance 0.01
    cmp drawing.svg "$FIXTURES/drawing.svg"
    cmp airfoil.dat "$FIXTURES/airfoil.dat"
    mdspline convert drawing.svg drawing.svg --units in
    expect_equal "$(info_field drawing.svg unit)" '"in"'
}
