# What the command makes of short forms and of slips.

line() {
    echo '<svg width="40mm" height="9mm" viewBox="0 0 40 9"><path d="M0 0H40" stroke="red"/></svg>' >a.svg
}

# refused STATUS TEXT WORD...
refused() {
    expect_status "$1" mdspline "${@:3}"
    expect_text stderr "$2"
}

test_two_files_convert_with_no_command_and_o_names_the_output() {
    line
    mdspline convert a.svg wanted.dxf --width 2in
    mdspline a.svg 1.dxf --width 2in
    mdspline --width 2in a.svg 2.dxf
    mdspline -o 3.dxf a.svg --width 2in
    mdspline convert a.svg --output=4.dxf --width 2in
    mdspline - -o - --to dxf --width 2in <a.svg >5.dxf
    cp a.svg drawing
    mdspline drawing 6.dxf --width 2in
    for n in 1 2 3 4 5 6; do cmp wanted.dxf $n.dxf; done
    mdspline plot a.svg -o picture.svg
    expect_text picture.svg '<svg'
    refused 2 usage a.svg b.svg -o c.dxf
    refused 2 'either --output' a.svg -o b.dxf --to dxf --out-dir all
    refused 2 "'> FILE'" sample a.svg -o b.csv
    refused 2 'the command comes first' --quiet info a.svg
}

test_a_slip_gets_the_nearest_right_word() {
    line
    refused 2 "mean 'convert'?" covnert a.svg b.dxf
    refused 2 "mean 'compare'?" help comapre
    refused 2 "mean '--version'?" --verison
    refused 2 "mean '--tolerance'?" a.svg b.dxf --tolerence 1
    refused 2 "mean '--tolerance'?" a.svg b.dxf --tol=1
    refused 2 "mean '--width'?" a.svg b.dxf -width 1
    refused 2 "mean '--color'?" a.svg b.dxf --colour red
    refused 2 "mean '--max-degree'?" a.svg b.dxf --max_degree 3
    refused 2 "mean '--per-piece'?" sample a.svg --per-peice 2
    refused 2 "mean 'arcs'?" a.svg b.dxf --form arc
    refused 2 "mean 'color'?" a.svg b.dxf --weld colour
    refused 2 "mean 'dashes'?" a.svg b.dxf --expand text,dash
    refused 2 "mean 'freecad'?" a.svg b.dxf --for FreCAD
    refused 2 "mean 'white'?" a.svg b.dxf --erase 'rgb(1, 2, 3), whiet'
    refused 2 "mean 'joins'?" plot a.svg b.svg --detail jions
    refused 2 "mean 'dxf'?" a.svg b --to dfx
    refused 2 "mean 'b.dxf'?" a.svg b.dfx
    refused 2 "mean 'inch'?" a.svg b.dxf --width 3inhc
    expect_equal "$(echo b*)" 'b*'
}

test_a_word_that_is_near_nothing_gets_no_guess() {
    line
    for words in 'transmute a.svg' 'a.svg b.dxf --frobnicate' 'a.svg b.dxf --form wavy' 'a.svg b.png'; do
        # shellcheck disable=SC2086
        expect_status 2 mdspline $words
        expect_no_text stderr 'did you mean'
    done
}

test_lengths_take_any_case_small_units_and_a_decimal_comma() {
    line
    for length in 12.7MM 12,7mm '1,27 Cm' 12700um 12700µm 500mil 0.5inch ,5IN '0.5"' 0,500in; do
        expect_near "$(info_field a.svg length --width "$length")" 12.7 1e-12
    done
    expect_equal "$(info_field a.svg length --scale 1,5)" 60
    expect_equal "$(info_field a.svg unit --units Inch)" '"in"'
    refused 2 'write 1.250mm or 1250mm' info a.svg --width 1,250mm
    mdspline compare a.svg a.svg --units CM >distance
    expect_text distance '0 cm'
}

test_a_stray_unit_is_explained_unless_it_is_a_file() {
    line
    refused 2 '--width 80mm' convert a.svg b.dxf --width 80 mm
    refused 2 '--offset -0.1in' a.svg --offset -0.1 in b.dxf
    refused 2 '--spacing 2mm' sample a.svg --spacing 2 mm
    refused 2 '--width 8cm' a.svg --width 8 cm --to dxf --out-dir all
    mdspline convert a.svg --to svg --width 80 in
    mdspline convert --width 20 in out.svg
    expect_equal "$(info_field out.svg length)" 20
}

test_folders_in_the_wrong_place_are_explained() {
    line
    mkdir there
    refused 2 '--out-dir there --to FORMAT' a.svg there
    refused 1 '--out-dir new/ --to FORMAT' a.svg -o new/ --to dxf
    refused 1 'convert there --to FORMAT --out-dir' there b.dxf
    refused 1 "make the folder 'not/there' first" a.svg not/there/b.dxf
    refused 1 "make the folder 'not' first" plot a.svg not/b.svg
}

# Two squares of side 20 that overlap by a quarter: one outline of length 120.
test_the_commands_that_only_read_can_see_a_weld() {
    echo '<svg width="30mm" height="30mm" viewBox="0 0 30 30"><rect width="20" height="20"/>
        <rect x="10" y="10" width="20" height="20"/></svg>' >a.svg
    expect_equal "$(info_field a.svg length) $(info_field a.svg length --weld all)" '160 120'
    expect_equal "$(info_field a.svg length --offset 0)" 120
    expect_equal "$(mdspline sample a.svg --weld all --per-piece 1 | grep -c '^0,')" 9
    mdspline plot a.svg plot.svg --weld all
    expect_text plot.svg '1 curve'
    mdspline a.svg shrunk.dxf --offset -1mm
    expect_status 1 mdspline compare a.svg shrunk.dxf --weld all --tolerance 0.9mm
    mdspline compare a.svg shrunk.dxf --offset -1mm --tolerance 1um
}

# A sine with noise that is uniform within 0.1, and so has a deviation of 0.058.
test_fit_says_when_its_tolerance_is_below_the_noise_and_what_would_do() {
    local points='BEGIN { for (i = 0; i < 300; i++) { seed = (seed * 16807 + 11) % 2147483647
        printf "%d,%.9f\n", i, 40 * sin(i / 50) + noise * (seed / 2147483647 - 0.5) } }'
    LC_ALL=C awk -v noise=0.2 -v seed=123456 "$points" >noisy.csv
    LC_ALL=C awk -v noise=0 "$points" >smooth.csv
    expect_status 0 mdspline fit noisy.csv a.mds --tolerance 0.02 --effort 1 --strict
    expect_near "$(sed -n 's/.*noise of about \([0-9.]*\).*/\1/p' stderr)" 0.058 0.02
    [ "$(info_field a.mds control_points)" -gt 100 ]
    expect_status 0 mdspline fit noisy.csv a.mds "$(grep -o -- '--tolerance [0-9.]*' stderr | tr ' ' =)"
    expect_no_text stderr "noise"
    [ "$(info_field a.mds control_points)" -lt 15 ]
    expect_status 0 mdspline fit smooth.csv a.mds --tolerance 1e-4 --effort 1
    expect_no_text stderr "noise"
}

# The job is long because its input is late, whatever the machine's speed.
test_a_long_job_shows_progress_on_a_terminal_and_nowhere_else() {
    line
    local job='(sleep 0.7; cat a.svg) | mdspline - b.dxf'
    script -qec "$job" /dev/null >terminal &
    bash -c "$job" 2>log
    wait $!
    grep -q 'reading [0-9]*%'$'\r' terminal || fail "no progress: $(cat terminal)"
    expect_text terminal $' \rmdspline: b.dxf: 1 curve'
    expect_no_text log %
}
