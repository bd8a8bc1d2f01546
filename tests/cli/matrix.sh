# Every format to every other. The list comes from the command, so a new format joins by itself.

# In inches: a 3 by 2 plate, its hole of radius 1/2, and a parabola with a slope of 1 at both ends.
write_source() {
    cat >source.mds <<'END'
<mdspline xmlns="urn:mdspline" version="1" unit="in">
  <shape name="板 n°1" layer="Schnitt-ä" stroke="#ff0000">
    <curve dimension="2" closed="true">
      <breaks>0 1 2 3 4</breaks><degrees>1 1 1 1</degrees><continuities>0 0 0</continuities>
      <points>1 1  4 1  4 3  1 3  1 1</points>
    </curve>
  </shape>
  <shape name="Ωμέγα" layer="отверстия" stroke="#0000ff">
    <curve dimension="2" closed="true">
      <breaks>0 1 2 3 4</breaks><degrees>2 2 2 2</degrees><continuities>0 0 0</continuities>
      <points>2.5 2  2.5 2.5  2 2.5  1.5 2.5  1.5 2  1.5 1.5  2 1.5  2.5 1.5  2.5 2</points>
      <weights>1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1 0.7071067811865476 1</weights>
    </curve>
  </shape>
  <shape name="قوس" layer="彫刻" stroke="#00ff00">
    <curve dimension="2">
      <breaks>0 1</breaks><degrees>2</degrees><continuities/>
      <points>2.75 1.5  3.25 2  3.75 1.5</points>
    </curve>
  </shape>
</mdspline>
END
}

# 10 + pi + (sqrt 2 + asinh 1) / 2
LENGTH=14.289386228286112

# check_pair FROM TO FILE. A table holds points alone.
check_pair() {
    local pair=" $1 $2 "
    mdspline convert "$3" result.mds --quiet
    expect_equal "$(info_field result.mds curves) $(info_field result.mds closed_curves)" "3 2"
    if [[ $pair == *" csv "* ]]; then
        return
    fi
    expect_equal "$(info_field "$3" unit)" '"in"'
    expect_near "$(info_field "$3" length)" $LENGTH 1e-8
    expect_equal "$(info_field "$3" layers)" '["Schnitt-ä", "отверстия", "彫刻"]'
    for color in ff0000 0000ff 00ff00; do
        expect_text result.mds "stroke=\"#$color\""
    done
    expect_equal "$(grep -o ' name="[^"]*"' result.mds | tr -d '\n')" \
        ' name="板 n°1" name="Ωμέγα" name="قوس"'
    mdspline sample "$3" --at 0 --quiet | sed -n 2p | grep -qx '0,0,1,1' || fail "it has moved"
}

test_every_format_converts_to_every_other() {
    write_source
    [ "$(formats | wc -w)" -ge 6 ] || fail "too few formats: $(formats)"
    for from in $(formats); do
        mdspline convert source.mds "first.$from" --quiet
        for to in $(formats); do
            echo "$from to $to"
            mdspline convert "first.$from" "second.$to" --quiet
            check_pair "$from" "$to" "second.$to"
        done
    done
}

test_a_table_keeps_the_numbers_of_every_format() {
    write_source
    for format in $(formats); do
        echo "$format"
        mdspline convert source.mds "first.$format" --quiet
        mdspline convert "first.$format" table.csv --quiet
        mdspline convert table.csv "second.$format" --input-units in --quiet
        expect_near "$(info_field "second.$format" length)" $LENGTH 1e-3
    done
}
