use crate::support::testing::Example;
use crate::{Args, search};

const SEARCH: Example<Args> = Example(search);

fn most(vehicles: &str) -> String {
    format!("At most {vehicles} vehicles")
}

#[test]
fn typed_files_give_their_cuts_and_say_what_is_assumed() {
    for (name, flags, vehicles, note) in [
        ("bottleneck_capacity_ignored.csv", &[][..], "500", "`capacity` is used, and not lanes"),
        (
            "bottleneck_capacity_ignored.csv",
            &["--column", "capacity="],
            "1800",
            "not used: `capacity`",
        ),
        ("bottleneck_dot_rounds.csv", &[], "0.3", "(decimal point)"),
        ("bottleneck_float_ids.csv", &[], "3", "`2` is taken to be `2.0`"),
        ("bottleneck_source_target.csv", &[], "3", "`weight` as capacity"),
        ("bottleneck_thousands_point.csv", &["--decimal-mark", "comma"], "1800", "(decimal comma)"),
        ("bottleneck_thousands_point.csv", &["--decimal-mark", "point"], "2.4", "(decimal point)"),
        ("break_case_merged.csv", &[], "9", "--exact-names"),
        ("break_case_merged.csv", &["--exact-names"], "1", "4 places"),
        ("break_pairs.csv", &[], "1000", "--one-way"),
        ("break_pairs.csv", &["--one-way"], "500", "4 roads"),
        ("break_place_named_sum.csv", &[], "5", "`Sum` is taken as a name"),
    ] {
        SEARCH.typed(name, flags).prints(&most(vehicles)).notes(note);
    }
}

#[test]
fn typed_files_in_doubt_are_refused() {
    SEARCH
        .typed("bottleneck_open_quote.csv", &["--from", "A", "--to", "C"])
        .refuses("line 3: `closed on Sundays` starts a quote that never closes");
    SEARCH.typed("bottleneck_thousands_comma.csv", &[]).refuses("line 2").refuses("`1,200`");
    SEARCH
        .typed("bottleneck_thousands_point.csv", &[])
        .refuses("line 2: `1.200`")
        .refuses("--decimal-mark");
}

#[test]
fn the_sample_keeps_its_answer_below_a_total() {
    let sample = include_str!("../data/roads.csv");
    SEARCH.text(sample, &[]).prints(&most("1900")).has_no_doubt();
    SEARCH.text(sample.replace('\n', ",\n"), &[]).prints(&most("1900")).has_no_doubt();
    SEARCH.text(format!("{sample}Total,,,21,10200\n"), &[]).prints(&most("1900")).notes("total");
}

#[test]
fn the_picture_agrees_with_the_text() {
    let run = SEARCH.typed("bottleneck_dot_rounds.csv", &["--dot"]);
    run.prints("0 -- 1 [ label = \"0.3/0.4\" color = black")
        .prints("1 -- 2 [ label = \"0.3/0.3\" color = \"#c62828\"");
}

#[test]
fn a_column_settles_its_marks() {
    let path = |first: &str, second: &str| format!("from;to;capacity\nA;B;{first}\nB;C;{second}\n");
    for (first, second, vehicles) in [
        ("1.200", "9,5", "9.5"),
        ("1.200", "9.5", "1.2"),
        ("1,200", "2,000,000", "1200"),
        ("1.200", "2.000.000", "1200"),
        ("1 200", "2'000", "1200"),
        ("1,20,000", "1e6", "120000"),
        ("0,125", "1,500", "0.125"),
        ("123456789012345678901234567", "1e30", "123456789012345678901234567"),
    ] {
        SEARCH.text(path(first, second), &[]).prints(&most(vehicles)).has_no_doubt();
    }
    SEARCH.text(path("1,5", "2.5"), &[]).prints(&most("1.5")).notes("`1,5` has a decimal comma");
    SEARCH.text(path("1,200", "900"), &[]).refuses("`1,200` has a mark that could be");
    SEARCH.text(path("1.2.3", "900"), &[]).refuses("`1.2.3` is not a number");
    SEARCH
        .text(path("1,5", "900"), &["--decimal-mark", "point"])
        .refuses("`1,5` is not a number with a decimal point");
    SEARCH
        .text("from,to,capacity\nA,B,1.125\nB,C,2.250\n", &[])
        .prints(&most("1.125"))
        .notes("--decimal-mark comma");
}

#[test]
fn other_titles_and_separators_are_found() {
    for table in [
        "From A, to C\nFrom node,To node,Capacity (veh/h)\nA,B,5\nB,C,3\n",
        "origin  destination  cap\nA  B  5\n# the old bridge\nB  C  3\n",
        "from,to,lanes,Capacity per lane\nA,B,1,5\nB,C,3,1\n",
        "Source,Target,Type,Weight\nA,B,Directed,5\nB,C,Directed,3\nC,A,Directed,9\n",
    ] {
        SEARCH.text(table, &[]).prints(&most("3")).has_no_doubt();
    }
}

#[test]
fn odd_rows_and_columns_are_not_passed_over() {
    let run = |rows: &str| SEARCH.text(format!("from,to,capacity,note\n{rows}"), &[]);
    run("A,B,5,\"one\nB,C,3,\"two\nC,D,1,\n")
        .refuses("line 2: `one` starts a quote that never closes");
    run("A,B,5,\"last").refuses("never closes");
    run("A,B,5,\"two\nlines\"\n").prints(&most("5")).has_no_doubt();
    run("A,B,5,x,y\n").refuses("more fields than the header");
    run("A,B,1,5,\nB,C,3,\n").refuses("`1,5`");
    run("A,B,1,200\nB,C,3,ok\n").notes("`1,200` is read as two fields");
    run("A,B,5\n").notes("this row has 3 fields, but the header has 4").notes("not used: `note`");
    run("A,B,5,\nC,D,3,\n").prints(&most("0")).prints("no route");
    SEARCH.text("from,to,capacity,oneway\nA,B,5,yes\n", &[]).notes("`oneway` is not used");
}
