//! Checks the rows below a header, and leaves out those that are no data.

use super::Outcome;
use super::decimal::{is_digits, without_sign};
use super::header::Found;
use super::marks::is_number;
use super::names::key;
use super::notes::{counted, quoted};
use super::records::{Record, Separator};

pub const TOO_MANY_FIELDS: &str =
    "this row has more fields than the header: put quotes round one that holds the separator";

/// What a last row that says `Total` is.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum LastRow {
    Data,
    Total,
}

pub fn is_total(field: &str) -> bool {
    ["total", "totals", "grand total", "subtotal", "sum"]
        .contains(&key(field).trim_end_matches(':'))
}

/// Without repeated headers and `#` comments.
pub fn below<'a>(
    header: &Record<'_>,
    separator: Separator,
    records: impl Iterator<Item = Outcome<Record<'a>>>,
) -> Outcome<Vec<Record<'a>>> {
    let titles: Vec<String> = header.fields.iter().map(|title| key(title)).collect();
    let is_header = |row: &Record<'_>| {
        row.fields.len() == titles.len()
            && row.fields.iter().zip(&titles).all(|(field, title)| key(field) == *title)
    };
    // A name may start with `#` too, so a comment is a line that the separator does not split, or one
    // whose first word is `#`.
    let is_comment = |row: &Record<'_>| match separator {
        Separator::SPACE => row.cell(0).text == "#",
        _ => row.filled_width() == 1 && row.cell(0).text.starts_with('#'),
    };
    let mut rows = records.collect::<Outcome<Vec<_>>>()?;
    rows.retain(|row| !is_header(row) && !is_comment(row));
    Ok(rows)
}

/// Leaves out a last row that sums up the others. Unless `told`, that is one that says so in a `used`
/// column and `is_sure` to be no data.
pub fn drop_total(
    rows: &mut Vec<Record<'_>>,
    used: &[usize],
    told: Option<LastRow>,
    is_sure: impl Fn(&Record<'_>) -> bool,
) {
    let Some(last) = rows.last() else { return };
    let mut cells = used.iter().map(|&index| last.cell(index));
    match (told, cells.find(|cell| is_total(cell.text))) {
        (Some(LastRow::Total), _) => _ = rows.pop(),
        (None, Some(cell)) if is_sure(last) => {
            cell.note("is taken to mark a total, and its row is left out: see --last-row data");
            rows.pop();
        }
        (None, Some(cell)) => {
            cell.note("is taken as a name: if its row sums up the others, say --last-row total")
        }
        _ => {}
    }
}

/// Refuses a field beyond the header, and notes the first row that is not as wide as the header.
pub fn check_widths(header: &Record<'_>, rows: &[Record<'_>]) -> Outcome {
    let width = header.fields.len();
    if let Some(row) = rows.iter().find(|row| row.filled_width() > width) {
        return Err(row.place.refuse(TOO_MANY_FIELDS));
    }
    if let Some(row) =
        rows.iter().find(|row| !(header.filled_width()..=width).contains(&row.fields.len()))
    {
        let fields = counted(row.fields.len(), "field");
        row.place.note(format!(
            "this row has {fields}, but the header has {width}: they are matched from the left"
        ));
    }
    Ok(())
}

/// Looks for a number such as `1,200` that its comma has cut in two. That pushes the later fields
/// along, and leaves nothing beyond the header if the row's last field was empty.
pub fn check_split_numbers(header: &Record<'_>, rows: &[Record<'_>], found: &[Found]) -> Outcome {
    let width = header.fields.len();
    let holds_numbers =
        |index| found.iter().any(|found| found.index == index && found.column.holds_numbers);
    let is_ragged = rows.windows(2).any(|pair| pair[0].fields.len() != pair[1].fields.len());
    let may_end_empty = !holds_numbers(width - 1);
    for index in (0..width - 1).filter(|&index| holds_numbers(index)) {
        let is_next_free = !holds_numbers(index + 1);
        let is_next_numeric = header.filled_width() > index + 1
            && rows.iter().all(|row| is_number(row.cell(index + 1).text));
        let mut doubt = None;
        for row in rows {
            let [high, low] = [index, index + 1].map(|index| row.cell(index).text);
            if !is_digits(without_sign(high)) || !is_number(low) {
                continue;
            }
            let both = || quoted(&format!("{high},{low}"));
            let looks_split = is_next_free && without_sign(high).len() <= 3 && low.len() == 3;
            if row.fields.len() > width && may_end_empty && (is_ragged || looks_split) {
                return Err(row.place.refuse(format!("this row has more fields than the header: if {} is one number, put quotes round it", both())));
            } else if is_next_free && !is_next_numeric {
                doubt.get_or_insert_with(|| (row.place, both()));
            }
        }
        if let Some((place, both)) = doubt {
            place.note(format!(
                "{both} is read as two fields: if it is one number, put quotes round it"
            ));
        }
    }
    Ok(())
}
