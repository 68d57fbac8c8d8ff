//! Reads a table with a row for each task that a person can do.

use crate::skills::Skills;
use crate::support::Outcome;
use crate::support::decimal::Decimal;
use crate::support::header::{Column, Fit};
use crate::support::marks::is_number;
use crate::support::names::Spelling;
use crate::support::table::{Layout, Table};

pub const PERSON: Column = Column::text(
    "person",
    &["people", "worker", "employee", "agent", "staff", "name", "who", "source"],
)
.required();
pub const TASK: Column =
    Column::text("task", &["tasks", "job", "shift", "project", "role", "target"]).required();
pub const MOST: Column = Column::number("most", &["max_tasks", "max_jobs", "max_shifts"]);
pub const NEEDS: Column = Column::number("needs", &["need", "needed", "demand"]);
pub const COST: Column = Column::number("cost", &["costs", "price"]);
pub const COLUMNS: [Column; 5] = [PERSON, MOST, TASK, NEEDS, COST];

pub fn read(mut table: Table<'_>, layout: &Layout, spelling: Spelling) -> Outcome<Skills> {
    table.use_text("person")?;
    table.use_text("task")?;
    let [most, needs] = ["most", "needs"].map(|name| match table.fit(name) {
        Some(_) => table.counts(name),
        None => Ok(vec![1; table.len()]),
    });
    let (most, needs, costs) = (most?, needs?, costs(&mut table, layout)?);

    let mut skills = Skills::new(spelling);
    for row in 0..table.len() {
        let person = skills.party(table.cell(row, "person"), true, most[row])?;
        let task = skills.party(table.cell(row, "task"), false, needs[row])?;
        if !skills.allow(person, task, costs.as_ref().map(|costs| costs[row])) {
            return Err(table
                .cell(row, "cost")
                .place
                .refuse("this person and task had another cost above"));
        }
    }
    let defaults = match ["most", "needs"].map(|name| table.fit(name).is_some()) {
        [true, true] => "",
        [true, false] => " (one person for each task)",
        [false, true] => " (one task for each person)",
        [false, false] => " (one task for each person, and one person for each task)",
    };
    if let Some(title) = table.unused_numbers().filter(|_| costs.is_some() && !defaults.is_empty())
    {
        title.note("holds numbers that are not used: if they are quotas, say --column most=TITLE or --column needs=TITLE");
    }
    table.summarize(&(skills.counts() + defaults));
    Ok(skills)
}

/// A table with quotas is a whole problem without costs, so its other columns may be remarks. In one
/// without, a column of numbers is likely the point.
fn costs(table: &mut Table<'_>, layout: &Layout) -> Outcome<Option<Vec<Decimal>>> {
    let has_quotas = table.fit("most").and(table.fit("needs")).is_some();
    if let Some(fit) = table.fit("cost") {
        let numbers = table.cells("cost").filter(|cell| is_number(cell.text)).count();
        if !has_quotas || fit == Fit::Chosen || 2 * numbers > table.len() {
            return table.numbers("cost").map(Some);
        }
        table.title("cost").note(
            "is not used, since half or more of its cells are not numbers: the plan ignores costs",
        );
    } else if let Some(title) = table.unused_numbers().filter(|_| !layout.leaves_out("cost")) {
        let doubt = "holds numbers that are not used: to find their least sum, say --column cost=TITLE, and to ignore them, --column cost=";
        if !has_quotas {
            return Err(title.refuse(doubt));
        }
        title.note(doubt);
    }
    Ok(None)
}
