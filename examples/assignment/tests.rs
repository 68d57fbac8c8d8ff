use crate::support::testing::Example;
use crate::{Args, assign};

const ASSIGN: Example<Args> = Example(assign);

fn costs(cost: &str) -> String {
    format!("The least cost of that is {cost}.")
}

#[test]
fn typed_files_give_their_plans() {
    for (name, cost) in [
        ("assignment_cost_header.csv", "2"),
        ("assignment_european.csv", "99.5"),
        ("assignment_matrix.csv", "2"),
        ("assignment_three_columns.csv", "2"),
        ("assignment_three_decimals.tsv", "3.375"),
    ] {
        ASSIGN.typed(name, &[]).prints("2 of 2 places").prints(&costs(cost)).has_no_doubt();
    }
    ASSIGN.typed("assignment_cost_header.csv", &[]).notes("`Cost (EUR)` as cost");
    ASSIGN.typed("assignment_european.csv", &[]).notes("semicolons").notes("(decimal comma)");
    ASSIGN
        .typed("break_text_cost_column.csv", &[])
        .prints("Ann: X\nBob: Y\n2 of 2")
        .notes("`cost` is not used");
}

#[test]
fn the_sample_and_a_saved_rota_keep_their_answers() {
    ASSIGN.text(include_str!("../data/shifts.csv"), &[]).prints("7 of 8 places").has_no_doubt();
    let rota = "Rota\n\nperson;most;task;needs;cost\nA;1;X;1;4\n a ;1;Y;1;1,5\nB;1;Y;1;2\nB;1;X;1;9\nTotal;2;;2;\n";
    ASSIGN.text(rota, &[]).prints(&costs("6")).notes("--exact-names").notes("--last-row");
}

#[test]
fn a_huge_cost_takes_nothing_from_fractions() {
    ASSIGN.text(",Weld,Paint\nAnn,0.1,1e60\nBob,0.15,0.2\n", &[]).prints(&costs("0.3"));
}

#[test]
fn a_matrix_may_be_typed_in_many_ways() {
    for matrix in [
        "Person,Task 1,Task 2\nAnn,90,1\nBob,1,90\n",
        "Costs, in euros\n\n;Weld;Paint\nAnn;1.090,00 €;0,5 €\nBob;1,5 €;90 €\n",
        "Weld Paint\nAnn 90 1\nBob 1 90\n",
        "| | Weld | Paint |\n|---|---|---|\n| Ann | 90 | 1 |\n| Bob | 1 | 90 |\n",
        ";Weld;Paint\nAnn;90;0,5\nBob;1,5;90,5\n",
        "Weld,Paint,\n90,1,Ann\n1,90,Bob\n",
        "```csv\nPerson,Weld,Paint,Remark\nAnn,90,1,new\nBob,1,90,\n```\n",
        ",0,1\n0,90,1\n1,1,90\n",
        "90 1\n1 90\n",
        ",Weld,Paint\nAnn,,1\nBob,1,-\nCy,7,n/a\n",
        ",Weld,Paint,Total\nAnn,90,1,91\nBob,1,90,91\nTotal,91,91,182\n",
    ] {
        ASSIGN.text(matrix, &[]).prints("2 of 2 places").prints(&costs("2")).notes("a cost matrix");
    }
    ASSIGN.text("task,Ann,Bob\nWeld,90,1\nPaint,1,90\n", &[]).prints("Bob: Weld\nAnn: Paint");
}

#[test]
fn a_faulty_matrix_is_refused() {
    for (matrix, cause) in [
        (",Weld,Paint\nAnn,9O,1\nBob,1,90\n", "line 2: `9O` is not a number"),
        (",Weld,Paint\nAnn,1,200,1\nBob,1,90\n", "line 2: this row has more fields"),
        (",Weld,Paint\nAnn,9,1\nann,1,90\n", "line 3: `ann` is in the matrix twice"),
        (",Weld,Paint,most\nAnn,9,1,2\nBob,1,90,1\n", "`most` looks like quotas"),
        (",Weld,Paint\nAnn,1,200,\nBob,1,90\n", "line 2: this row has more fields"),
        ("Ann,90,1\nBob,1,90\nCy,5,5\n", "expected a header row"),
        ("Weld,Paint\n90,1\n1,90\n", "expected a header row"),
    ] {
        ASSIGN.text(matrix, &[]).refuses(cause);
    }
}

#[test]
fn numbers_that_could_be_costs_are_not_passed_over() {
    let hours = "Worker,Job,Hours\nAnn,1,90\nAnn,2,1\nBob,1,1\nBob,2,90\n";
    ASSIGN.text(hours, &[]).refuses("`Hours` holds numbers that are not used");
    ASSIGN.text(hours, &["--column", "cost=hours"]).prints(&costs("2"));
    ASSIGN.text(hours, &["--column", "cost="]).prints("2 of 2").notes("not used: `Hours`");
    ASSIGN.text(hours, &["--column", "cost=days"]).refuses("no column has the title `days`");
    ASSIGN
        .text("person,most,task,needs,cost centre\nA,1,X,1,4711\n", &[])
        .notes("`cost centre` holds numbers");
    ASSIGN.text("person,task,cost,limit\nA,X,1,2\n", &[]).notes("if they are quotas");
    ASSIGN.text("person,task,cost (EUR),cost (USD)\nA,X,1,2\n", &[]).refuses("could be the cost");
    ASSIGN.text("person,task,cost\nA,X,$1\nB,Y,€2\n", &[]).refuses("another currency");
}

#[test]
fn whole_costs_stay_exact() {
    let large = 10_i128.pow(30);
    let matrix = format!(",X,Y\nA,{},{large}\nB,{},{large}\n", large + 2, large + 1);
    ASSIGN.text(matrix, &[]).prints("A: Y\nB: X").prints(&costs(&(2 * large + 1).to_string()));
    ASSIGN.text("person,task,cost\nA,X,1e60\nB,Y,1\n", &[]).refuses("to be summed exactly");
}
