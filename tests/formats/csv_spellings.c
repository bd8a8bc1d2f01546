/* Tables and airfoil files as people and programs really write them. */
#include "lib/base/error.h"
#include "tests/support/support.h"

/* `wanted` is the unit if there is one, and the curves, as in "mm: 0 0,1 2|5 5,6 6"; or "!" and a
 * part of the error. `says` is a part of the messages, which have a warning only if it does. */
typedef struct example {
    const char *text, *wanted, *says, *columns;
} example;

static void spell(const mds_document *document, char *text, size_t size) {
    const bool unit = document->unit != MDS_UNIT_NONE;
    mdsi_print(text, size, "%s%s", unit ? mds_unit_name(document->unit) : "", unit ? ": " : "");
    for (size_t i = 0; i < document->curves.count; i++) {
        const mds_curve *curve = document->curves.items[i];
        const size_t dimension = (size_t)curve->dimension;
        for (size_t j = 0; j < curve->space.dimension * dimension; j++) {
            const size_t length = strlen(text);
            const char *before = j % dimension > 0 ? " " : j > 0 ? "," : i > 0 ? "|" : "";
            mdsi_print(text + length, size - length, "%s%g", before, curve->points[j]);
        }
    }
}

static void check(const example *one) {
    message_log log;
    mds_options options = logging_options(&log);
    options.columns = one->columns;
    options.from = one->wanted[0] == '!' ? "csv" : NULL;
    mds_document *document = NULL;
    mds_error error = {0};
    if (mds_read_memory(one->text, strlen(one->text), &options, &document, &error) != MDS_OK) {
        cr_expect(one->wanted[0] == '!' && strstr(error.message, one->wanted + 1),
                  "%s\nline %zu: %s", one->text, error.line, error.message);
        return;
    }
    char found[1024];
    spell(document, found, sizeof found);
    mds_document_free(document);
    const char *says = one->says ? one->says : "";
    cr_expect(strcmp(found, one->wanted) == 0 && strstr(log.text, says) &&
                  !strstr(log.text, "warning") == !strstr(says, "warning"),
              "%s\ngives %s\n%s", one->text, found, log.text);
}

#define CHECK_ALL(...) \
    static const example examples[] = {__VA_ARGS__}; \
    for (size_t i = 0; i < MDSI_COUNT(examples); i++) { \
        check(&examples[i]); \
    }

#define COMMAS "0,0\n1,2\n3,1\n"
#define SPACES "0 0\n1 2\n3 1\n"
#define BEND "0 0,1 2,3 1"
#define SELIG "1 0\n.5 .05\n0 0\n.5 -.04\n1 0\n"
#define FOIL "1 0,0.5 0.05,0 0,0.5 -0.04,1 0"
#define SIDES "\n0 0\n.5 .05\n1 0\n\n0 0\n.5 -.04\n1 0\n"

/* clang-format off */
Test(csv_spellings, a_quote_swallows_no_rows) {
    CHECK_ALL(
        {.text = "x,y,note\n0,0,\"a\" b\n1,2,ok\n3,1,\"c\"\n", BEND},
        {.text = "note;x;y\r\n\"A\"-side;0;0\r\n\"B\"2;1;2\r\nc;3;1", BEND},
        {.text = "a,x,y,b\n\"a\" b,0,0,\"c\"\n\"5\" pipe, \"\"long\"\"\",1,2,\n,3,1,\n", BEND},
        {.text = "\"Big\" foil, \"mod\n" SPACES "\n\"as built\n", BEND},
        {.text = "x,y,note\n0,0,\"\n9,9,ok\n8,8,\"\n1,2\n3,1\n", BEND, "warning: a quoted cell"});
}

Test(csv_spellings, an_airfoils_counts_are_no_point_even_if_they_are_wrong) {
    CHECK_ALL(
        {.text = "F\n3. 3.\n" SIDES, FOIL, "Lednicer"},
        {.text = "F\n61. 61.\n" SIDES, FOIL, "warning: the airfoil's counts are 61 and 61"},
        {.text = "F\n4 2\n" SIDES, FOIL, "warning: the airfoil's counts"},
        {.text = "F\n3 3\n0 0\n.5 .05\n1 0\n.02 -.01\n.5 -.04\n1 0\n", "1 0,0.5 0.05,0 0,0.02 -0.01,0.5 -0.04,1 0"},
        {.text = "F\n4 3\n0 0\n50 2\n100 0\n0 0\n50 -1\n100 0\n", "100 0,50 2,0 0,50 -1,100 0", "warning"},
        {.text = "x/c y/c\n3 3\n" SIDES, FOIL},
        {.text = "F\n3 3\n" SELIG, FOIL, "counts"},
        {.text = "F" SIDES, FOIL, "Lednicer"},
        {.text = "3 3\n0 0\n1 5\n2 0\n0 1\n1 7\n", "3 3,0 0,1 5,2 0,0 1,1 7"});
}

Test(csv_spellings, a_separator_parts_curves_unless_it_could_be_a_point) {
    CHECK_ALL(
        {.text = "F\n" SELIG "999.0 999.0\n" SPACES, FOIL "|" BEND, "part the curves"},
        {.text = "F\n-2 3 -2.5 3.5\n" SELIG " 999. 999.\n" SPACES "999 999\n", FOIL "|" BEND},
        {.text = "x,y\n" COMMAS "-9999,-9999\n" COMMAS, BEND "|" BEND},
        {.text = COMMAS "NaN,NaN\n" COMMAS, BEND "|" BEND},
        {.text = "0 0 1\n1 2 1\n999 999 999\n3 1 2\n4 4 2\n", "0 0 1,1 2 1|3 1 2,4 4 2"},
        {.text = "0,0\n999,0\n999,999\n0,999\n", "0 0,999 0,999 999,0 999"});
}

Test(csv_spellings, notes_and_bounds_around_an_airfoil_are_skipped) {
    CHECK_ALL(
        {.text = "F\n" SELIG "\nFor a chord of 365 mm\n28/12/2005 changed 08/05/2006\n", FOIL, "from line 8"},
        {.text = "F\n" SELIG "Thickness: 9\nCamber 0.5\n2001\n12 5 percent\na\nb\nc\nd\n", FOIL},
        {.text = "F\n" SELIG "\n26/10/2001 http://example.org/a?t=1\n", FOIL},
        {.text = "F\n" SELIG "\n26/10/2001\n", FOIL},
        {.text = "F\n" SELIG "\n2001 version\n", FOIL},
        {.text = "F\n" SELIG "\nRe 100000\n", FOIL},
        {.text = "F\n" SELIG "\x1A", FOIL},
        {.text = "F\n" SELIG "\n12 5 percent thick\n", FOIL},
        {.text = "F\n" SELIG "END\n", FOIL},
        {.text = "F\n1\t0\n.5\t.05\n0\t0\n.5\t-.04\n1\t0\n\nby A, B and C, 2001\n", FOIL},
        {.text = "x,y\n" COMMAS "Total,3\n\nExported by us,today\n", BEND},
        {.text = "```\npoint,x,y\nA,0,0\nB,1,2\nC,3,1\nTotal,4,3\n```\n", BEND},
        {.text = "name,x,y\nsum,0,0\nsum,1,2\nsum,3,1\n", BEND},
        {.text = "F\n  -2.000  3.000  -2.646  3.454\n" SELIG, FOIL, "bounds"},
        {.text = "F\n-2\t3\t-2\t3\t1\n" SELIG, FOIL},
        {.text = "63 series, as built\n" SELIG, FOIL},
        {.text = "Root x, y data\n" SELIG, FOIL});
}

Test(csv_spellings, a_faulty_point_is_never_taken_for_text) {
    CHECK_ALL(
        {.text = "x,y\n" COMMAS "oops,4\n", "!\"oops\""},
        {.text = "x,y\n" COMMAS "a,b\n" COMMAS, "!\"a\""},
        {.text = "x,y\n" COMMAS "\n4,oops\n", "!\"oops\""},
        {.text = "x,y\n" COMMAS "#N/A,#N/A\n", "!not a number"},
        {.text = "x,y\n" COMMAS "4,-\n", "!not a number"},
        {.text = "x,y\n" COMMAS "4;5\n" COMMAS, "!not a number"},
        {.text = "x,y\n" COMMAS "\ny,x\n" COMMAS, "!not a number"},
        {.text = "id,x,y\nA,0,0\nB,,\nC,1,1\n", "!missing"},
        {.text = SPACES "4\n", "!missing"},
        {.text = SPACES "4 O.5\n" SPACES, "!\"O.5\""},
        {.text = "0.5 abc\n" SPACES, BEND, "warning: this row is taken for a title"});
}

Test(csv_spellings, dots_and_brackets_are_read_as_in_printed_tables) {
    CHECK_ALL(
        {.text = "F\n1 ....\n1 (0)\n.5 .05\n0 ------\n0 0\n.5 (-.04)\n1 0\n", FOIL, "dots"},
        {.text = "x,y\n1,(0)\n.5,.05\n0,\xE2\x80\xA6\n0,0\n.5,-.04\n1,0\n", FOIL},
        {.text = "(0, 0)\n(1, 2)\n(3, 1)\n", BEND},
        {.text = "[[0,0],\n [1,2],\n [3,1]]\n", BEND},
        {.text = "{0, 0, 1}\n{1, 2, 1}\n", "0 0 1,1 2 1"},
        {.text = "\xEF\xBC\x90,0\n1,2\n3,1\n", BEND},
        {.text = "0 0 1;\n1 2 1;\n", "0 0 1,1 2 1"},
        {.text = "0 0 (1)\n1 2 (2)\n3 1 (3)\n", BEND},
        {.text = "0 0;\n1 2;\n3 1;\n", BEND},
        {.text = "x,y\n0,0\n1,(2.50)\n", "!brackets may mean a minus"});
}

Test(csv_spellings, a_row_number_or_a_time_is_no_coordinate) {
    CHECK_ALL(
        {.text = "No,Y,Z\n1,0,0\n2,1,2\n3,3,1\n", BEND, "--columns"},
        {.text = "Time (s),A,B\n0.0,0,0\n0.1,1,2\n0.2,3,1\n", BEND, "\"A\", \"B\" read as x, y"},
        {.text = "t u v\n0 0 0\n0.5 1 2\n1 3 1\n", BEND},
        {.text = ",r,h\n0,0,0\n1,1,2\n2,3,1\n", BEND},
        {.text = "Punkt;Breite;Tiefe\n1;0;0\n2;1;2\n3;3;1\n", BEND},
        {.text = "#,X,Z\n1,0,0\n2,1,2\n3,3,1\n", BEND},
        {.text = "# step a b\n10 0 0\n20 1 2\n30 3 1\n", BEND},
        {.text = "Frame,Time,PosX,PosY,PosZ\n7,.1,0,0,1\n8,.2,1,2,1\n", "0 0 1,1 2 1"},
        {.text = "Point 1,Point 2,Point 3\n5,0,0\n7,1,2\n", "5 0 0,7 1 2"},
        {.text = "Station,Offset,Rise\n0,0,0\n1,1,2\n2,3,1\n", "0 0 0,1 1 2,2 3 1", "--columns"},
        {.text = "t,n,b\n2,0,0\n1,1,2\n", "2 0 0,1 1 2", "--columns"},
        {.text = "Station,Upper,Lower\n0,0,0\n25,6,-4\n50,0,0\n", "0 0 0,25 6 -4,50 0 0", "--columns"});
}

Test(csv_spellings, a_height_is_z_where_it_fits) {
    CHECK_ALL(
        {.text = "Pt,Northing,Easting,Elev.\n1,0,0,5\n2,2,1,6\n", "0 0 5,1 2 6"},
        {.text = "X (m),Y (m),Altitude (m)\n0,0,5\n1,2,6\n", "m: 0 0 5,1 2 6"},
        {.text = "P,N,E,H,Code\n1,0,0,5,a\n2,2,1,6,b\n", "0 0 5,1 2 6"},
        {.text = "x,y,Ground Elevation\n0,0,5\n1,2,6\n", "0 0 5,1 2 6"},
        {.text = "x,y,height,z\n0,0,9,5\n1,2,9,6\n", "0 0 5,1 2 6"},
        {.text = "x,y,width,height\n0,0,9,5\n1,2,9,6\n", "0 0,1 2"},
        {.text = "n,x,y,level\n1,0,0,5\n2,1,2,6\n", "0 0,1 2"},
        {.text = "x,y,elevation\n0,0,5\n1,2,\n", "0 0,1 2", "warning: \"elevation\" is not read as z"},
        {.text = "lat,lon,ele\n0,0,500\n2,1,600\n", "0 0,1 2", "not read as z"});
}

Test(csv_spellings, numbers_that_could_be_z_are_not_left_out_unsaid) {
    CHECK_ALL({.text = "X;Y;Höhe\n0;0;5\n1;2;6\n", "0 0,1 2", "\"Höhe\" is not read as z"},
              {.text = "Nr,Y,X,Cota,Code\n1,0,0,5,a\n2,2,1,6,b\n", "0 0,1 2", "\"Cota\" is not read"},
              {.text = "X;Y;Höhe\n0;0;5\n1;2;6\n", "0 0 5,1 2 6", .columns = "X,Y,Höhe"});
}

Test(csv_spellings, a_unit_is_found_wherever_it_is_stated) {
    CHECK_ALL(
        {.text = "All dimensions in inches\nX,Y\n" COMMAS, "in: " BEND, "line 1"},
        {.text = "Rib 3 (mm)\n" SPACES, "mm: " BEND},
        {.text = "Units,cm\nX,Y\n" COMMAS, "cm: " BEND},
        {.text = "\"Units\";\"in\"\nX;Y\n0;0\n1;2\n3;1\n", "in: " BEND},
        {.text = "# UNITS=FT\n" SPACES, "ft: " BEND},
        {.text = "// coordinates are in m\n" COMMAS, "m: " BEND},
        {.text = "Units: in\n" SPACES, "in: " BEND},
        {.text = "Profile, inches\n" SPACES, "in: " BEND},
        {.text = "inch\n" SPACES, "in: " BEND},
        {.text = "x mm y mm\n" SPACES, "mm: " BEND},
        {.text = "x y\nmm mm\n" SPACES, "mm: " BEND},
        {.text = "x [in] y [in]\n" SPACES, "in: " BEND},
        {.text = "% x(cm), y(cm)\n" SPACES, "cm: " BEND},
        {.text = "X (\"),Y (\")\n" COMMAS, "in: " BEND},
        {.text = "X\",Y\"\n" COMMAS, "in: " BEND},
        {.text = "X \xE2\x80\xB3,Y \xE2\x80\xB3\n" COMMAS, "in: " BEND},
        {.text = "X,Y\n\"\"\"\",\"\"\"\"\n" COMMAS, "in: " BEND},
        {.text = "Xmm,Ymm\n" COMMAS, "mm: " BEND},
        {.text = "Radius (in),Depth (in)\n" COMMAS, "in: " BEND},
        {.text = "Radius,Depth\nin,in\n" COMMAS, "in: " BEND},
        {.text = "x,y\n" COMMAS "\nAll dimensions in mm\n", "mm: " BEND},
        {.text = "Units: in\nx (mm),y (mm)\n" COMMAS, "mm: " BEND});
}

Test(csv_spellings, a_word_that_only_resembles_a_unit_is_none) {
    CHECK_ALL(
        {.text = "MM 100 by A. M. (M)\n" SPACES, BEND},
        {.text = "Made in 1998 in Ulm, chord 250 mm, 12\" wide\n" SPACES, BEND},
        {.text = "Chord (mm),100\nSpeed in m/s\nDate dd/mm/yyyy\nx,y\n" COMMAS, BEND},
        {.text = "Coordinates in percent of chord\n" SPACES, BEND},
        {.text = "time (s),height (m)\n" COMMAS, BEND},
        {.text = "Run (m),Rise (mm)\n" COMMAS, BEND},
        {.text = "X',Y'\n" COMMAS, BEND},
        {.text = "\"My foil\"\n" SPACES, BEND},
        {.text = "Units: mm\nUnits: in\nx,y\n" COMMAS, BEND, "several units"});
}

Test(csv_spellings, a_unit_that_a_table_was_converted_from_is_not_its_own) {
    CHECK_ALL(
        {.text = "Converted from inches to mm\nx,y\n" COMMAS, "mm: " BEND},
        {.text = "# rib, scaled from inches\n" COMMAS, BEND},
        {.text = "Units: mm (converted from inches)\n" COMMAS, "mm: " BEND},
        {.text = "Originally in inches, now mm\nx,y\n" COMMAS, BEND, "several units"},
        {.text = "Coordinates in inches converted to mm\n" COMMAS, BEND, "several units"});
}

Test(csv_spellings, a_unit_may_follow_each_number) {
    CHECK_ALL(
        {.text = "x y\n0 in 0 in\n1 in 2 in\n3 in 1 in\n", "in: " BEND},
        {.text = "0 mm 0 cm\n1 mm .2 cm\n3 mm .1 cm\n", "mm: " BEND},
        {.text = "0in\t0in\n1in\t2in\n3in\t1in\n", "in: " BEND},
        {.text = "x;y\n0 mm;0 mm\n1,0 mm;2,0 mm\n3 mm;1 mm\n", "mm: " BEND},
        {.text = "0 mm 0 mm\n1 mm 2 mm\n3 mm 1 mm\n", "mm: " BEND},
        {.text = "0\",0\"\n1\",2\"\n3\",1\"\n", "in: " BEND},
        {.text = "0 0 0\n1mm 0 0\n1in 2cm 0\n", "mm: 0 0 0,1 0 0,25.4 20 0"},
        {.text = "5mm,0,0\n5mm,1,2\n5mm,3,1\n", BEND},
        {.text = "x,y\n0,0\n1kg,2\n", "!not a number"});
}

Test(csv_spellings, a_comment_may_hold_the_headings) {
    CHECK_ALL(
        {.text = "# y x\n0 0\n2 1\n1 3\n", BEND},
        {.text = "# made today\n#x,y,cp\n#\n0,0,9\n1,2,9\n3,1,9\n", BEND},
        {.text = "# Columns: id x y\n7 0 0\n7 1 2\n7 3 1\n", BEND},
        {.text = "VARIABLES = \"X\", \"Y\", \"P\"\n0 0 9\n1 2 9\n3 1 9\n", BEND},
        {.text = "# x y depth\n0 0 1\n1 2 1\n", "0 0 1,1 2 1"},
        {.text = "# x and y\n0 0 1\n1 2 1\n", "0 0 1,1 2 1"});
}

Test(csv_spellings, rows_of_dashes_are_skipped) {
    CHECK_ALL(
        {.text = "x/c,y/c\n-,-\n" COMMAS, BEND},
        {.text = "x y\n[-] [-]\n--- ---\n" SPACES "-------\n", BEND},
        {.text = "No,x,y\n-,mm,mm\n1,0,0\n2,1,2\n3,3,1\n", "mm: " BEND},
        {.text = "| x | y |\n|---|---|\n| 0 | 0 |\n| 1 | 2 |\n|---|---|\n| 3 | 1 |\n", BEND});
}

Test(csv_spellings, titles_part_blocks) {
    CHECK_ALL(
        {.text = "Upper side\n" SPACES "Lower side\n" SPACES, BEND "|" BEND, "titles part"},
        {.text = "Curve 1\n" SPACES "\nCurve 2\n" SPACES, BEND "|" BEND},
        {.text = "Curve 1\n" SPACES "Curve 2\n" SPACES, BEND "|" BEND},
        {.text = "Rib,1\nx,y\nmm,mm\n" COMMAS "Rib,2\nx,y\nmm,mm\n" COMMAS, "mm: " BEND "|" BEND},
        {.text = "x,y,note\n" COMMAS ",,checked\nSecond,,\nx,y,note\n" COMMAS, BEND "|" BEND},
        {.text = "a,b\n" COMMAS "a,b\n" COMMAS, BEND "|" BEND},
        {.text = "3\n" SPACES "2\n5 5\n6 6\n", BEND "|5 5,6 6"},
        {.text = ">\n" SPACES ">\n" SPACES, BEND "|" BEND},
        {.text = "Left\nid,x,y\n1,0,0\n2,1,2\n3,3,1\n\nRight\nid,x,y\n1,0,0\n2,1,2\n3,3,1\n", BEND "|" BEND},
        {.text = "x (mm),y (mm)\n" COMMAS "x (in),y (in)\n" COMMAS, "!mixes mm and in"});
}

Test(csv_spellings, columns_are_chosen_by_heading_or_by_number) {
    CHECK_ALL(
        {.text = "x,y,x,y\n9,9,0,0\n9,9,1,2\n9,9,3,1\n", BEND, .columns = "3,4"},
        {.text = "T\nStation (in),Upper (in),Lower (in)\n0,9,0\n1,9,2\n3,9,1\n", "in: " BEND, .columns = "station, LOWER"},
        {.text = "101,0,0,5,TREE\n102,2,1,6,TREE\n", "0 0 5,1 2 6", .columns = "3,2,4"},
        {.text = "# a b c d e\n9 9 0 9 0\n9 9 1 9 2\n9 9 3 9 1\n", BEND, .columns = "c,5"},
        {.text = "curve,x,y,z\n1,0,9,0\n1,1,9,2\n2,5,9,5\n2,6,9,6\n", "0 0,1 2|5 5,6 6", .columns = "x,z"},
        {.text = "x,y,u,v\n9,9,0,0\n9,9,1,2\nx,y,u,v\n9,9,5,5\n9,9,6,6\n", "0 0,1 2|5 5,6 6", .columns = "u,v"},
        {.text = "x,y\n" COMMAS, "!no column is headed \"z\"; give numbers from 1, or some of x, y", .columns = "x,z"},
        {.text = "a,b\n" COMMAS, "!some of a, b", .columns = "a,c"},
        {.text = COMMAS, "!missing from column 3", .columns = "1,3"},
        {.text = COMMAS, "!two or three", .columns = "1"});
}
/* clang-format on */

Test(csv_spellings, titles_name_their_curves_only_if_there_are_several) {
    mds_document *document =
        read_text("Name,F\n\nSkin,\nx,y\n" COMMAS "\nCamber line,\nx,y\n" COMMAS, NULL);
    cr_assert_str_eq(document->shapes[0].style.name, "Skin");
    cr_assert_str_eq(document->shapes[1].style.name, "Camber line");
    mds_document_free(document);
    document = read_text("Skin\n" SPACES "A note\n", NULL);
    cr_assert(!document->shapes[0].style.name || !document->shapes[0].style.name[0]);
    mds_document_free(document);
}
