use crate::support::testing::Example;
use crate::{Args, dig};

const DIG: Example<Args> = Example(dig);

fn worth(value: &str) -> String {
    format!("The best pit is worth {value},")
}

#[test]
fn typed_files_give_their_pits() {
    for (name, flags, value, note) in [
        ("break_deep_section.txt", &["--width", "3"][..], "39", "read as one section"),
        ("break_large_value.txt", &["--width", "2"], "9007199254740991", "2 by 1 by 2"),
        ("open_pit_commas.csv", &["--width", "3"], "3", "parted by commas"),
        ("open_pit_wrong_width.txt", &[], "15", "6 by 1 by 2"),
        ("open_pit_xyz.txt", &["--width", "2"], "48", "`x y z value`"),
    ] {
        DIG.typed(name, flags).prints(&worth(value)).notes(note);
    }
    DIG.typed("break_deep_section.txt", &["--width", "3", "--length", "1"]).has_no_doubt();
}

#[test]
fn lines_that_contradict_the_width_are_not_passed_over() {
    DIG.typed("open_pit_wrong_width.txt", &["--width", "4"])
        .refuses("line 1: this line has 6 values, but --width is 4");
    DIG.typed("open_pit_wrong_width.txt", &["--width", "4", "--wrap"]).notes("4 by 1 by 3");
    DIG.typed("open_pit_xyz.txt", &["--width", "8"]).refuses("look like `x y z value`");
    DIG.typed("open_pit_xyz.txt", &["--width", "4"]).notes("if it is `x y z value`");
    DIG.text("1 2 3\n4 5\n6 7 8 9\n", &["--width", "3"]).refuses("line 2: this line has 2 values");
    DIG.text("1 2 3 -1\n-1 -1\n", &["--width", "3"]).prints(&worth("3")).notes("line ends");
}

#[test]
fn a_grid_may_be_typed_in_many_ways() {
    for grid in [
        "4.5 0\n-1 -1\n",
        "4.5 0 -1 -1",
        "4,5\n0\n-1\n-1\n",
        "4,5\t0\n-1\t-1\n",
        "4,5;0\n-1;-1\n",
        "4.5, 0,\n-1, -1,\n",
        "\"4,5\",0\n(1),-1\n",
        "North wall, 2024\n4.5 0\n-1 -1\n",
        "Z,X,Value (USD),rock\n15,5,-1,a\n15,15,-1,a\n5,15,0,b\n5,5,4.5,b\n",
    ] {
        DIG.text(grid, &["--width", "2"]).prints(&worth("2.5"));
    }
}

#[test]
fn coordinates_must_fill_a_box() {
    DIG.text("x y z value\n0 0 0 5\n1 0 0 5\n0 0 1 5\n", &[]).refuses("3 blocks do not fill a box");
    DIG.text("x,y,z\n0,0,0\n1,0,0\n", &[]).refuses("expected the column value");
    DIG.text("x z value\n0 0 5\n1 0 5\n3 0 5\n", &[]).refuses("not evenly spaced");
    DIG.text("0 0 0 5\n1 0 0 5\n0 0 1 5\n", &[]).refuses("needs --width");
}

#[test]
fn whole_values_stay_exact_in_nested_pits() {
    let large = 10_i128.pow(25);
    let run = DIG.text(format!("{} -1\n-1 -1\n", large + 3), &["--nested=100"]);
    run.prints(&worth(&(large + 1).to_string())).prints(&format!(" 3 {} =", large + 1));
}
