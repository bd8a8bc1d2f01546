# pack, list, unpack and --member.

make_collection() {
    mkdir -p in/a/deep in/b
    cp "$FIXTURES/drawing.svg" "$FIXTURES/turtle.mds" in/a
    cp "$FIXTURES/rounded-plate.svg" "in/a/deep/plate é.svg"
    cp "$FIXTURES/dxf/entities.dxf" "$FIXTURES/v2/strokes.mds" in/b
    ln -s ../a/drawing.svg in/b/link.svg
}

# member_field ARCHIVE NAME KEY
member_field() {
    mdspline list "$1" "$2" --json | sed -n "s/.*\"$3\": \([^,}]*\).*/\1/p"
}

# Icons of 2,000 points each, which differ.
make_many() {
    mkdir many
    awk -v count="$1" 'BEGIN { for (i = 0; i < count; i++) {
        file = sprintf("many/%02d.svg", i)
        printf "<svg xmlns=\"http://www.w3.org/2000/svg\"><path d=\"M0 0" >file
        for (j = 0; j < 1000; j++) printf "h1v%d", 1 + (i + j * j) % 3 >file
        printf "H%dz\"/></svg>", -i >file
        close(file) } }'
}

test_members_come_back_as_their_sources_convert() {
    make_collection
    mdspline pack in all.mdz --form keep
    mdspline unpack all.mdz --to mds --out-dir out
    mdspline convert in --to mds --form keep --out-dir direct
    diff -r direct out
    mdspline convert all.mdz one.mds --member "a/deep/plate é.svg"
    cmp one.mds "direct/a/deep/plate é.mds"
    mdspline unpack all.mdz a/deep b/link.svg --to svg --out-dir some
    expect_equal "$(find some -type f | LC_ALL=C sort | tr '\n' ,)" "some/a/deep/plate é.svg,some/b/link.svg,"
}

# Arcs are cheapest by their radii, and a line of many pieces as one piece.
test_with_no_form_members_are_exact_and_smallest() {
    mkdir in
    svg() { echo "<svg xmlns='http://www.w3.org/2000/svg'><path d='M1 1$1z'/></svg>"; }
    svg "a5.25 5.25 0 1 1 6.125-2.5 7 7 0 0 0 3-4c1 2 3 1 4 2s1.3 3.1 .1 4.2" >in/arcs.svg
    svg "$(seq -f 'h.%g' 101 37 999)v1" >in/line.svg
    mdspline pack in any.mdz
    mdspline compare in/arcs.svg any.mdz --member arcs.svg --tolerance 1e-7%
    expect_equal "$(member_field any.mdz arcs.svg bound)" 0
    for form in keep md; do
        mdspline pack in $form.mdz --form $form
        [ "$(wc -c <any.mdz)" -lt "$(wc -c <$form.mdz)" ] || fail "--form $form is as small"
    done
}

# Circles of radius 1 and 1,000 have diagonals of 2.828 and 2,828.
test_a_percentage_is_of_each_members_own_diagonal() {
    mkdir in
    for size in 1 1000; do
        echo "<svg xmlns='http://www.w3.org/2000/svg'><circle cx='.12345' r='$size'/></svg>" >in/$size.svg
    done
    mdspline pack in all.mdz --tolerance 0.1%
    for size in 1 1000; do
        bound=$(member_field all.mdz $size.svg bound)
        awk -v b="$bound" -v s=$size 'BEGIN { exit !(b > 0 && b <= 0.002829 * s) }' || fail "the bound is $bound"
        mdspline compare in/$size.svg all.mdz --member $size.svg --tolerance "$bound"
    done
}

test_the_bytes_and_the_messages_do_not_depend_on_the_jobs() {
    make_many 20
    for jobs in 1 3; do
        mdspline pack many "$FIXTURES/dxf" $jobs.mdz --jobs $jobs 2>$jobs.log
        mdspline unpack $jobs.mdz --to mds --out-dir $jobs --jobs $jobs
    done
    cmp 1.mdz 3.mdz
    cmp 1.log 3.log
    diff -r 1 3
}

test_damage_loses_one_block_and_names_its_members() {
    make_many 20
    sed 's/<path/<!-- another source --><path/' many/00.svg >many/zz.svg
    mdspline pack many all.mdz
    # The last block ends 30 bytes or so before the file does, with 18 and 19 in it.
    printf '\377\377' | dd of=all.mdz bs=1 seek=$(($(wc -c <all.mdz) - 36)) conv=notrunc 2>/dev/null
    expect_status 1 mdspline unpack all.mdz --to svg --out-dir out
    expect_text stderr "18.svg: lost: block 3 of the archive is damaged"
    expect_text stderr "19 files unpacked, 2 failed"
    expect_text stderr "it has lost 1 of 3 blocks"
    # An equal drawing is stored once, in the first block.
    cmp out/00.svg out/zz.svg
    expect_status 1 mdspline list all.mdz
    mdspline info all.mdz --member 17.svg
    expect_status 1 mdspline info all.mdz --member 19.svg
}

test_a_bad_input_is_listed_and_what_was_left_out_is_summed_up() {
    make_collection
    echo '<svg' >in/broken.svg
    echo "<svg xmlns='http://www.w3.org/2000/svg'><image href='a.png' width='1' height='1'/><circle r='1'/></svg>" >in/photo.svg
    cp in/photo.svg in/photo2.svg
    echo hello >in/notes.doc
    expect_status 1 mdspline pack in missing.svg in/all.mdz
    expect_text stderr "in/broken.svg:"
    expect_text stderr "missing.svg: cannot open"
    expect_text stderr "so keep the originals"
    expect_text stderr "(likewise in 1 more file)"
    expect_text stderr "passed over 1 file"
    expect_text stderr "8 files packed, 2 failed"
    cp in/all.mdz first.mdz
    expect_status 1 mdspline pack in in/all.mdz
    cmp first.mdz in/all.mdz
    expect_status 1 mdspline pack in/photo.svg strict.mdz --strict
    [ ! -e strict.mdz ] || fail "an empty archive was written"
}

test_a_slip_overwrites_no_drawing() {
    cp "$FIXTURES"/v1/{paths,splines}.mdz "$FIXTURES"/{drawing,rounded-plate}.svg .
    expect_status 2 mdspline pack ./*.svg
    expect_status 2 mdspline pack ./*.mdz
    expect_status 2 mdspline pack drawing.svg "$FIXTURES/drawing.svg" all.mdz
    cmp splines.mdz "$FIXTURES/v1/splines.mdz"
    cmp rounded-plate.svg "$FIXTURES/rounded-plate.svg"
    mdspline pack drawing.svg drawing.mdz
    expect_status 2 mdspline unpack drawing.mdz --to mdz --out-dir .
    expect_status 1 mdspline list paths.mdz
    expect_text stderr "holds a single drawing"
}

test_unpacking_follows_no_link_out_of_its_folder() {
    make_collection
    mdspline pack in all.mdz
    mkdir -p out/b elsewhere
    ln -s ../elsewhere out/a
    ln -s ../../elsewhere/x out/b/link.svg
    expect_status 1 mdspline unpack all.mdz --to svg --out-dir out
    expect_text stderr "2 files unpacked, 4 failed"
    expect_equal "$(ls elsewhere)" ""
}

test_members_of_one_stem_keep_their_extensions() {
    cp "$FIXTURES/drawing.svg" a.svg
    cp "$FIXTURES/turtle.mds" a.mds
    cp a.svg a.b.svg
    mdspline pack a.* - | gzip | mdspline unpack - --to dxf --out-dir out
    expect_equal "$(cd out && LC_ALL=C && echo *)" "a.b.dxf a.mds.dxf a.svg.dxf"
}

test_unpacking_selects_as_converting_does() {
    cp "$FIXTURES"/{drawing,rounded-plate}.svg .
    cp drawing.svg twin.svg
    mdspline pack ./*.svg all.mdz --form keep
    expect_status 1 mdspline unpack all.mdz --to mds --out-dir out --layer cut,other --input-units in
    expect_text stderr "twin.svg: warning: no shape has the layer 'other'"
    expect_text stderr "rounded-plate.svg: no shape matches"
    mdspline drawing.svg direct.mds --form keep --layer cut --input-units in
    cmp direct.mds out/drawing.mds
    cmp direct.mds out/twin.mds
}

test_a_slip_overwrites_no_archive() {
    make_collection
    : >all.mdz
    mdspline pack in all.mdz
    cp all.mdz first.mdz
    expect_status 2 mdspline pack "$FIXTURES/drawing.svg" all.mdz
    expect_text stderr "pack cannot add to it"
    expect_status 2 mdspline convert all.mdz all.mdz --member a/turtle.mds
    expect_status 2 mdspline refine all.mdz all.mdz --member a/turtle.mds --insert-knot 2.6
    cmp first.mdz all.mdz
    cp "$FIXTURES/v1/paths.mdz" in
    expect_status 2 mdspline pack in in/paths.mdz
    cmp in/paths.mdz "$FIXTURES/v1/paths.mdz"
    expect_status 2 mdspline pack new.mdz in
    expect_text stderr "name the archive last"
}
