# Formats that are neither read nor written: what is said of them, and whether that advice works.

# refused FILE TEXT...: under its own name, and under one that misleads.
refused() {
    cp "$1" disguised.svg
    for file in "$1" disguised.svg; do
        expect_status 1 mdspline convert "$file" out.dxf
        for text in "${@:2}"; do expect_text stderr "$text"; done
        [ ! -e out.dxf ]
    done
}

test_foreign_input_is_known_by_its_content() {
    printf '%%PDF-1.7\n1 0 obj\n2 0 obj\n' >a.pdf
    refused a.pdf "this is PDF" "pdftocairo -svg"
    gzip a.pdf
    refused a.pdf.gz "this is PDF"
    printf '%%PDF-1.5\n<</AIPrivateData1 9 0 R>>\n' >a.ai
    refused a.ai Illustrator "pdftocairo -svg"
    printf '%%!PS-Adobe-3.0 EPSF-3.0\n0 0 moveto\n1 1 lineto\n2 0 lineto\n' >a.eps
    refused a.eps EPS ps2pdf
    printf '\xC5\xD0\xD3\xC6\x20\0\0\0' >preview.eps
    refused preview.eps EPS
    printf 'AC1032\0\0\0\0\0\1' >a.dwg
    refused a.dwg "this is DWG" "as DXF"
    printf '\x89PNG\r\n\x1A\n\0\0\0\rIHDR' >a.png
    refused a.png "this is PNG" potrace
    printf '\xFF\xD8\xFF\xE0\0\x10JFIF\0' >a.jpg
    refused a.jpg "this is JPEG" potrace
    printf 'GIF89a\1\0\1\0' >a.gif
    refused a.gif "raster image"
    printf 'PK\3\4\0\0xl/workbook.xml' >a.xlsx
    refused a.xlsx xlsx "as CSV"
    printf 'PK\3\4\0\0part.dxf' >a.zip
    refused a.zip "zip archive" unzip
}

test_foreign_stl_is_never_taken_for_a_table() {
    printf 'solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n' >a.stl
    refused a.stl "this is STL" triangles
    { printf '%-80s\1\0\0\0' solid && head -c 50 /dev/zero; } >binary.stl
    refused binary.stl "this is STL"
    printf 'solid of revolution\n0 0\n3 4\n' >profile.stl
    expect_equal "$(info_field profile.stl length)" 5
}

test_foreign_input_with_no_signature_is_known_by_its_name() {
    printf '\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0\0\1' | tee a.xls >a.SLDPRT
    expect_status 1 mdspline info a.xls
    expect_text stderr "as CSV"
    expect_status 1 mdspline info a.SLDPRT
    expect_text stderr "export it from that program"
}

test_foreign_output_says_what_to_write_instead() {
    for pair in pdf:rsvg-convert AI:SVG eps:rsvg-convert dwg:DXF png:rsvg-convert jpeg:rsvg-convert \
        xlsx:CSV stl:--extrude svg.zip:pack; do
        expect_status 2 mdspline convert "$FIXTURES/turtle.mds" "out.${pair%:*}"
        expect_text stderr "is not written"
        expect_text stderr "${pair#*:}"
        [ ! -e "out.${pair%:*}" ]
    done
}
